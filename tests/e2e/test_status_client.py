"""Whom `bloat status` believes, and its live view."""

import json
import re
import sys
from signal import SIGINT

import pytest

from lab import BLOAT, BLOATD, Daemon, Stream
from lab.users import NOBODY, as_user, needs_other_users, public_copy

# Three sockets like a daemon's: one that lies, one that never answers, and one with a full queue.
LOOK_ALIKE = r"""
import socket
def listener(name, backlog):
    made = socket.socket(socket.AF_UNIX)
    made.bind("\0bloat/" + name)
    made.listen(backlog)
    return made
liar, mute, full = listener("bloat0/0", 9), listener("a/0", 9), listener("bloat0/1", 0)
caller = socket.socket(socket.AF_UNIX)
caller.connect(full.getsockname())
print("listening", flush=True)
while True:
    with liar.accept()[0] as client:
        if client.recv(999):
            print("asked", flush=True)
            client.sendall(b"HTTP/1.0 200 OK\r\nContent-Length: 4\r\n\r\nlie\n")
"""


@needs_other_users
@pytest.mark.parametrize("wrapper", [(), ("unshare", "--map-current-user", "--keep-caps")],
                         ids=["plain", "with capabilities of its own"])
def test_a_look_alike_is_neither_believed_nor_in_the_way(pair, wrapper):
    if pair.a.run(*as_user(NOBODY), *wrapper, "true", check=False).returncode != 0:
        pytest.skip("users may not make user namespaces here")
    impostor = pair.a.start(*as_user(NOBODY), *wrapper, sys.executable, "-c", LOOK_ALIKE)
    impostor.await_log("listening")
    alone = pair.a.run(BLOAT, "status", check=False)
    assert (alone.returncode, alone.stdout) == (1, "")
    assert "no bloatd is running" in alone.stderr
    assert f"process {impostor.pid} of user {NOBODY}" in alone.stderr

    daemon = pair.start_a()
    for name in ((), ("bloat0",)):
        assert json.loads(pair.a.run(BLOAT, "status", *name, "--json").stdout)["pid"] == daemon.pid
    assert "asked" not in impostor.log


@needs_other_users
def test_a_daemon_that_never_was_root_is_believed(lab, pair):
    """This is how the systemd unit runs it. The device node is the daemon's own, as there."""
    public_copy(lab, BLOATD)
    own_node = ("unshare", "--mount", "sh", "-c",
                'mount -t tmpfs none /dev/net && mknod -m 666 /dev/net/tun c 10 200 && exec "$@"',
                "sh")
    capabilities = ("--inh-caps=+net_admin,+net_raw", "--ambient-caps=+net_admin,+net_raw")
    daemon = Daemon(pair.a, "--link", "eth0", programs=lab.folder,
                    wrapper=(*own_node, *as_user(NOBODY), *capabilities))
    assert json.loads(pair.a.run(BLOAT, "status", "--json").stdout)["pid"] == daemon.pid


def test_the_live_view_shows_rates_and_outlasts_a_restart(pair):
    pair.start(carrier="dtls")
    view = pair.a.start(BLOAT, "status", "--watch")
    view.await_log(r"PEER +PATH +IN +OUT +RTT +LOSS +DROPS\ndefault +direct +- +- .* \d+\n")
    stream = Stream(pair.a, pair.b, pair.B, rate=1_000_000)
    view.await_log(r"default +direct +[\d.]+ kbit/s +([6-9]|10)\.\d Mbit/s")
    stream.finish()

    pair.daemon_a.stop()
    view.await_log("no bloatd is running")
    pair.daemon_a.again()
    view.await_log(r"(?s)no bloatd is running.*\nbloat0: tun over udp")
    assert view.stop(SIGINT) == 0
    assert not re.search("\033", view.log)


def test_forms_that_exclude_each_other(pair):
    for flags in (("--json", "--watch"), ("--stations", "--prometheus")):
        assert pair.a.run(BLOAT, "status", *flags, check=False).returncode == 2
