"""scripts/demo, as root and not, to its end and interrupted."""

import os
import shutil
import signal
from pathlib import Path

import pytest

from lab import BLOATD, ROOT, wait_for

NOBODY = "setpriv --reuid 65534 --regid 65534 --clear-groups"


def session_members(leader):
    members = []
    for entry in filter(str.isdecimal, os.listdir("/proc")):
        try:
            if os.getsid(int(entry)) == leader and "zombie" not in Path(
                    f"/proc/{entry}/status").read_text():
                members.append(int(entry))
        except OSError:
            pass
    return members


def start_demo(host, *command):
    return host.start(*command or [ROOT / "scripts/demo"], env={"BLOAT_BIN": str(BLOATD.parent)})


def as_nobody(lab, tun_mode):
    """Runs a copy of the demo as nobody, with a /dev/net/tun of its own that has this mode."""
    if Path("/proc/self/uid_map").read_text().split() != ["0", "0", "4294967295"]:
        pytest.skip("becoming another user needs the real root")
    shutil.copytree(ROOT / "scripts", lab.folder / "scripts")
    shutil.copy(BLOATD, lab.folder)
    lab.folder.chmod(0o755)
    return start_demo(lab.host("desk"), "unshare", "--mount", "sh", "-ec", f"""
        mount -t tmpfs tun /dev/net; mknod -m {tun_mode} /dev/net/tun c 10 200; cd {lab.folder}
        exec {NOBODY} env BLOAT_BIN=. scripts/demo""")


def assert_complete(demo):
    assert demo.wait(120) == 0
    for part in ("3 received", "The hashes agree", "\n<ip>\n  <header", "\n      <tcp.header>\n"):
        assert part in demo.log
    assert not session_members(demo.pid)


def test_it_pings_moves_a_file_and_shows_a_frame(lab):
    desk = lab.host("desk")
    assert_complete(start_demo(desk))
    assert len(desk.ip_json("link show")) == 1 and not Path("/run/netns/alice").exists()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_nothing_is_left_after_an_interruption(lab, number):
    demo = start_demo(lab.host("desk"))
    demo.await_log("PING")
    # A terminal sends Ctrl-C to the whole group.
    (os.killpg if number == signal.SIGINT else os.kill)(demo.pid, number)
    assert demo.wait() in (128 + number, -number)
    wait_for(lambda: not session_members(demo.pid), "the demo's programs to end")
    assert "Done" not in demo.log


def test_it_needs_no_root(lab):
    if lab.host("trial").run(*NOBODY.split(), "unshare", "--map-root-user", "--net", "true",
                             check=False).returncode != 0:
        pytest.skip("this kernel gives ordinary users no namespaces")
    assert_complete(as_nobody(lab, "0666"))


def test_it_says_what_it_needs(lab):
    demo = as_nobody(lab, "0600")
    assert demo.wait() == 1
    assert "run it as root" in demo.log and len(demo.log.splitlines()) == 1
