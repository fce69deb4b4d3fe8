"""What a service needs: readiness, the watchdog, reloads, checks and giving up root."""

import os
import signal
import socket
import stat
import subprocess
import threading
from pathlib import Path

import pytest

from lab import BLOAT, BLOATD, Daemon, Pair, Pinger, await_ping, ping, transfer, wait_for
from lab.cable import EAST, Cable
from lab.office import Office
from lab.users import NOBODY, as_user, needs_other_users, public_copy

KEYED = f"""carrier = udp
address = {Pair.A}/24
[peer.b]
endpoint = {Pair.LINK_B}
key-file = lab.key
allowed-ips = {Pair.B}
"""


def start_keyed(pair, *flags):
    pair.start_b(carrier="dtls")
    config = pair.lab.write("a.conf", KEYED)
    daemon = Daemon(pair.a, "--config", config, *flags)
    await_ping(pair.a, pair.B)
    return daemon, config


def reload(daemon, config, text):
    config.write_text(text)
    daemon.signal(signal.SIGHUP)
    daemon.await_notification("RELOADING=1")
    daemon.await_notification("READY=1")


def routes(host):
    return {route["dst"] for route in host.ip_json("route show dev bloat0")}


def test_addresses_and_routes_are_there_at_readiness(pair):
    pair.start_a("--route", "203.0.113.0/24")
    pair.a.socket().bind((pair.A, 0))
    pair.a.socket(socket.AF_INET6).bind((pair.A6, 0))
    assert "203.0.113.0/24" in routes(pair.a)


def test_the_watchdog_is_fed_on_an_idle_link_until_the_end(pair):
    daemon = pair.start_a(env={"WATCHDOG_USEC": "300000"})
    for _ in range(3):
        daemon.await_notification("WATCHDOG=1")
    assert daemon.stop() == 0
    daemon.await_notification("STOPPING=1")


def test_a_supervisor_that_does_not_read_holds_up_nothing_and_misses_no_readiness(pair):
    supervisor, filler = pair.a.socket(socket.AF_UNIX), pair.a.socket(socket.AF_UNIX)
    supervisor.bind("\0supervisor")
    filler.setblocking(False)
    with pytest.raises(BlockingIOError):
        while True:
            filler.sendto(b"filler", "\0supervisor")
    pair.start_b()
    Daemon(pair.a, "--link", "eth0", "--address", f"{pair.A}/24", ready=False,
           env={"NOTIFY_SOCKET": "@supervisor", "WATCHDOG_USEC": "300000"}).await_log("is up: ")
    await_ping(pair.a, pair.B)
    wait_for(lambda: supervisor.recv(4096).startswith(b"READY=1"), "readiness")


def test_lines_for_the_journal_have_priorities(tmp_path):
    with (tmp_path / "journal").open("w") as journal:
        status = os.fstat(journal.fileno())
        subprocess.run([BLOATD, "--mtu", "1"], stderr=journal, check=False,
                       env={"JOURNAL_STREAM": f"{status.st_dev}:{status.st_ino}"})
    assert (tmp_path / "journal").read_text().startswith("<3>--mtu: '1' is not")


def test_reloads_lose_no_packet_of_an_unchanged_peer(lab, pair):
    daemon, config = start_keyed(pair)
    lab.key("c.key")
    answers, done = [], threading.Event()

    def keep_pinging(pinger):
        while not done.is_set():
            answers.append(pinger.echo(3000))

    pinging = threading.Thread(target=keep_pinging, args=[Pinger(pair.a, pair.B)])
    pinging.start()
    try:
        for number in range(10):
            network = f"203.0.113.{16 * number}/28"
            reload(daemon, config, f"framing = {('xml', 'hessian')[number % 2]}\n{KEYED}"
                   f"[peer.c{number}]\nkey-file = c.key\nallowed-ips = {network}\n")
            assert routes(pair.a) - {pair.B} == {"198.51.100.0/24", network}
    finally:
        done.set()
        pinging.join()
    assert answers and all(answers)
    status = daemon.status()
    assert (status["reloads"], status["framing"]) == (10, "hessian")
    assert sorted(peer["name"] for peer in status["peers"]) == ["b", "c9"]


def test_a_reload_changes_the_key(lab, pair):
    daemon, config = start_keyed(pair)
    lab.key("lab.key")
    reload(daemon, config, KEYED)
    with Pinger(pair.a, pair.B) as pinger:
        assert pinger.echo(timeout=0.3) is None
    pair.daemon_b.signal(signal.SIGHUP)
    await_ping(pair.a, pair.B)


def test_a_reload_changes_tracing_and_the_log_level(lab, pair):
    daemon, config = start_keyed(pair)
    trace = lab.folder / "trace.jsonl"
    reload(daemon, config, f"trace = {trace}\n{KEYED}")
    ping(pair.a, pair.B)
    reload(daemon, config, f"log-level = error\n{KEYED}")
    wait_for(lambda: trace.read_text().count(pair.B) >= 6, "three pings in the trace")
    assert daemon.log.count("reloaded") == 1


def test_a_bad_file_changes_nothing_and_says_why(pair):
    daemon, config = start_keyed(pair)
    reload(daemon, config, f"route = 203.0.113.0/24\n{KEYED}keepaliv = 5\n")
    assert f"{config}:8: unknown key 'keepaliv'; did you mean 'keepalive'?" in daemon.log
    assert "203.0.113.0/24" not in routes(pair.a)
    assert daemon.status()["failed_reloads"] == 1
    ping(pair.a, pair.B)


def test_a_setting_that_needs_a_restart_is_named(pair):
    daemon, config = start_keyed(pair)
    reload(daemon, config, f"mtu = 1400\nroute = 203.0.113.0/24\n{KEYED}")
    assert "mtu has changed, which needs a restart" in daemon.log
    assert "203.0.113.0/24" in routes(pair.a)
    assert daemon.status()["mtu"] == 1500


def test_repeated_messages_are_limited(pair):
    daemon, config = start_keyed(pair)
    for _ in range(40):
        reload(daemon, config, "nonsense")
    assert 10 <= daemon.log.count("unknown key") < 20


@needs_other_users
def test_user_keeps_two_capabilities_and_can_still_reload(lab, pair):
    lab.folder.chmod(0o755)
    daemon, config = start_keyed(pair, "--user", "nobody")
    for thread in Path(f"/proc/{daemon.pid}/task").iterdir():
        status = (thread / "status").read_text()
        assert "Uid:" + f"\t{NOBODY}" * 4 in status
        assert "CapPrm:\t0000000000003000" in status
    transfer(pair.a, pair.b, pair.B, 300_000)

    config.chmod(0o644)  # The key stays root's.
    reload(daemon, config, f"route = 203.0.113.0/24\n{KEYED}")
    assert "203.0.113.0/24" in routes(pair.a)
    lab.key("lab.key")
    reload(daemon, config, KEYED)
    assert f"run: chown nobody {lab.folder}/lab.key" in daemon.log


@needs_other_users
def test_two_capabilities_are_enough_for_a_full_tunnel_and_a_cable(lab):
    capabilities = "-all,+net_admin,+net_raw"
    service = [*as_user(NOBODY), "--pdeathsig=keep", "--no-new-privs",
               *(f"--{kind}={capabilities}" for kind in ("inh-caps", "ambient-caps", "bounding-set"))]
    if not os.stat("/dev/net/tun").st_mode & stat.S_IWOTH:
        # udev opens the driver to everybody, which a container may not have done.
        service[:0] = ["unshare", "--mount", "sh", "-ec",
                       'mount -t tmpfs none /dev/net; mknod -m 666 /dev/net/tun c 10 200; exec "$@"',
                       "sh"]
    programs = public_copy(lab, BLOATD).parent
    office = Office(lab)
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    office.open_office()
    config = lab.write("a.conf", office.settings(office.EVERYWHERE))
    for file in (config, office.key):
        os.chown(file, NOBODY, NOBODY)
    Daemon(office.a, "--config", config, wrapper=service, programs=programs)
    office.a.ip("link delete bloat0")
    office.assert_tunnelled(office.SERVER, office.SERVER6)

    cable = Cable(lab)
    Daemon(cable.a, "--link", "eth0", "--port", "eth1", wrapper=service, programs=programs)
    cable.lay_b(carrier="ethernet")
    await_ping(cable.west, EAST)


@needs_other_users
def test_checking_needs_no_privileges(lab):
    config = lab.write("a.conf", KEYED)
    config.chmod(0o644)
    lab.key("lab.key")
    command = *as_user(NOBODY), public_copy(lab, BLOATD), "--config", config, "--check-config"
    assert "lab.key is not checked" in lab.hosts[0].run(*command).stderr

    config.write_text("link = eth0\nadress = 198.51.100.1/24\n")
    refused = lab.hosts[0].run(*command, check=False)
    assert refused.returncode == 2
    assert f"{config}:2: unknown key 'adress'; did you mean 'address'?" in refused.stderr


def test_a_key_from_genkey_is_ready_for_use(tmp_path):
    key = tmp_path / "lab.key"
    subprocess.run(["sh", "-c", 'umask 022; "$0" genkey >"$1"', BLOAT, key], check=True)
    assert key.stat().st_mode & 0o777 == 0o600
    subprocess.run([BLOATD, "--carrier", "udp", "--key-file", key, "--check-config"], check=True)
