"""What `bloat init`, `invite`, `join` and `revoke` write and refuse. No daemon runs here."""

import os
import pty
import re
import subprocess
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

from lab import BLOAT, BLOATD, ROOT
from lab.users import NOBODY, needs_other_users

HUB = ("--endpoint", "192.0.2.1:4000", "--address", "198.51.100.1/24")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def attempt(*words, stdin=b"", **more):
    return subprocess.run([BLOAT, *words], input=stdin, capture_output=True, check=False, **more)


def bloat(*words, **more):
    done = attempt(*words, **more)
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def refusal(folder, *words, stdin=b""):
    """The message of a command that must fail and change nothing."""
    before = files_in(folder)
    done = attempt(*words, stdin=stdin)
    assert done.returncode in (1, 2) and done.stdout == b""
    assert files_in(folder) == before
    return done.stderr.decode()


def values(file, key):
    return re.findall(rf"^{key} = (.*)", file.read_text(), re.M)


def check(file):
    subprocess.run([BLOATD, "--config", file, "--check-config"], check=True)


@pytest.fixture(name="hub")
def hub_fixture(tmp_path):
    assert bloat("init", "hub.conf", *HUB) == b""
    return tmp_path / "hub.conf"


def test_both_ends_get_files_that_the_daemon_accepts(tmp_path):
    bloat("init", "hub.conf", *HUB, "--address", "2001:db8:1::1/64", "--network", "203.0.113.0/28")
    check("hub.conf")
    invited = attempt("invite", "hub.conf", "east", "--network", "203.0.113.17/28",
                      "--network", "2001:db8:2::/48", umask=0)
    assert re.fullmatch(rb"bloat-invite-v1-[a-z2-7]+\n", invited.stdout)
    assert b"secret" in invited.stderr and b"bloatd --config hub.conf" in invited.stderr
    assert bloat("join", "east.conf", stdin=invited.stdout, umask=0o077) == b""

    hub, east = tmp_path / "hub.conf", tmp_path / "east.conf"
    check(hub)
    check(east)
    assert values(hub, "allowed-ips") == [
        "198.51.100.2/32, 2001:db8:1::2/128, 203.0.113.16/28, 2001:db8:2::/48"]
    assert values(east, "address") == ["198.51.100.2/24, 2001:db8:1::2/64"]
    assert values(east, "allowed-ips") == [
        "198.51.100.1/32, 2001:db8:1::1/128, 198.51.100.0/24, 2001:db8:1::/64, 203.0.113.0/28"]
    assert values(east, "endpoint") == ["192.0.2.1:4000"]
    assert (tmp_path / "east.key").read_text() == (tmp_path / "hub.east.key").read_text()
    assert {path.name: path.stat().st_mode & 0o777 for path in tmp_path.iterdir()} == {
        "hub.conf": 0o644, "east.conf": 0o644, "hub.east.key": 0o600, "east.key": 0o600}


def test_a_switch_reserves_addresses_without_filtering(tmp_path):
    bloat("init", "hub.conf", *HUB, "--mode", "tap")
    bloat("invite", "hub.conf", "east")
    bloat("join", "west.conf", stdin=bloat("invite", "hub.conf", "west"))
    assert values(tmp_path / "west.conf", "address") == ["198.51.100.3/24"]
    for name in ("hub.conf", "west.conf"):
        check(name)
        assert values(tmp_path / name, "mode") == ["tap"]
        assert values(tmp_path / name, "allowed-ips") == []


@pytest.mark.parametrize("old, new, flags, expected", [
    ("", "", (), ["yes"]),
    ("#invite-websocket", "invite-websocket", (), ["wss://hub.example/bloat"]),
    ("#invite-websocket", "invite-websocket", ("--websocket", "wss://b/c"), ["wss://b/c"]),
    ("#invite-websocket", "invite-websocket = no #", (), []),
    ("listen-tcp = yes", "listen-tcp = :8080", (), ["ws://192.0.2.1:8080/"]),
    ("listen-tcp = yes", "", (), [])])
def test_a_site_is_told_the_way_round_blocked_udp(tmp_path, hub, old, new, flags, expected):
    hub.write_text(hub.read_text().replace(old, new))
    bloat("join", "east.conf", stdin=bloat("invite", hub, "east", *flags))
    check("east.conf")
    assert values(tmp_path / "east.conf", "websocket") == expected


def test_a_url_needs_a_tcp_port_behind_it(tmp_path, hub):
    hub.write_text(hub.read_text().replace("listen-tcp = yes", ""))
    assert "listen-tcp" in refusal(tmp_path, "invite", hub, "east", "--websocket", "wss://a/b")


@pytest.mark.parametrize("proxy, mode", [("http://proxy.example:3128", 0o644),
                                         ("http://me:se%23cret@proxy.example:3128", 0o600)])
def test_a_proxys_password_is_kept_private(tmp_path, hub, proxy, mode):
    bloat("join", "east.conf", "--proxy", proxy, stdin=bloat("invite", hub, "east"))
    check("east.conf")
    assert values(tmp_path / "east.conf", "proxy") == [proxy]
    assert (tmp_path / "east.conf").stat().st_mode & 0o777 == mode


@pytest.mark.parametrize("sites, complaint", [((2,), "would admit any caller"),
                                              ((2, 3), "site2 has the same key as site3")])
def test_a_site_whose_key_would_stay_is_not_called_revoked(tmp_path, hub, sites, complaint):
    hub.write_text(hub.read_text() + "key-file = shared.key\n" + "".join(
        f"[peer.site{n}]\nendpoint = 192.0.2.{n}\nallowed-ips = 198.51.100.{n}\n" for n in sites))
    assert complaint in refusal(tmp_path, "revoke", hub, "site2")


def test_a_second_lab_gets_its_own_interface_and_port(tmp_path):
    for number in range(2):
        bloat("init", f"lab{number}.conf", "--endpoint", "hub.example",
              "--address", f"2001:db8:{number}::1/64")
    for key in ("interface", "listen", "invite-endpoint"):
        assert values(tmp_path / "lab0.conf", key) != values(tmp_path / "lab1.conf", key)


@pytest.mark.parametrize("encoding, end", [
    ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("latin-1", "\r"), ("utf-16", "\r\n"),
    ("utf-16-be", "\n"), ("utf-32", "\n")])
def test_the_owners_edits_stay_octet_for_octet(hub, encoding, end):
    text = (hub.read_text().replace("relay = yes", "Relay=On ; für alle") +
            "\n[ Peer.old ]\nKeyFile = 'old.key'\nAllowedIPs = 198.51.100.2/31\n# The end.\n")
    saved = text.replace("\n", end).encode(encoding)
    hub.write_bytes(saved)
    with open("old.key", "wb") as key:
        subprocess.run([BLOAT, "genkey"], stdout=key, check=True)

    bloat("invite", hub, "east")
    check(hub)
    assert hub.read_bytes().decode(encoding) == (
        text + "\n[peer.east]\nkey-file = hub.east.key\nallowed-ips = 198.51.100.4/32\n"
    ).replace("\n", end)
    bloat("revoke", hub, "EAST")
    assert hub.read_bytes() == saved
    bloat("revoke", hub, "old")
    assert hub.read_bytes().decode(encoding).endswith(f"{end}{end}# The end.{end}")
    assert sorted(os.listdir()) == ["hub.conf", "old.key"]


def test_a_hand_written_hub_can_invite_and_revoke(tmp_path):
    hub = tmp_path / "hub.conf"
    hub.write_text((ROOT / "conf/hub.conf").read_text().rstrip())
    assert "--endpoint" in refusal(tmp_path, "invite", hub, "east")
    bloat("join", "east.conf", stdin=bloat("invite", hub, "east", "--endpoint", "hub.example"))
    assert values(tmp_path / "east.conf", "address") == ["198.51.100.4/24"]
    for site in ("laptop", "east", "branch"):
        bloat("revoke", hub, site)
    check(hub)


@needs_other_users
def test_the_file_keeps_its_owner_mode_and_link(tmp_path, hub):
    os.chown(hub, NOBODY, NOBODY)
    hub.chmod(0o640)
    (tmp_path / "link.conf").symlink_to(hub)
    bloat("invite", "link.conf", "east")
    assert "[peer.east]" in hub.read_text()
    assert (hub.stat().st_uid, hub.stat().st_gid, hub.stat().st_mode & 0o777) == (
        NOBODY, NOBODY, 0o640)
    assert (tmp_path / "link.east.key").stat().st_uid == NOBODY


def test_invitations_at_once_do_not_collide(hub):
    with ThreadPoolExecutor(12) as pool:
        list(pool.map(lambda number: bloat("invite", hub, f"site{number}"), range(12)))
    check(hub)
    assert sorted(values(hub, "allowed-ips")) == sorted(f"198.51.100.{n}/32" for n in range(2, 14))


def test_a_full_subnet_has_room_again_after_a_revocation(tmp_path):
    bloat("init", "hub.conf", "--endpoint", "192.0.2.1", "--address", "198.51.100.2/30")
    bloat("invite", "hub.conf", "east")
    assert "198.51.100.0/30 is full" in refusal(tmp_path, "invite", "hub.conf", "west")
    bloat("revoke", "hub.conf", "east")
    bloat("invite", "hub.conf", "west")
    assert values(tmp_path / "hub.conf", "allowed-ips") == ["198.51.100.1/32"]


@pytest.mark.parametrize("words, complaint", [
    (("init", "hub.conf", *HUB), "hub.conf already exists"),
    (("init", "..", *HUB), "a lab's name is"),
    (("init", "no/new.conf", *HUB), "No such file or directory"),
    (("init", "new.conf", *HUB[2:], "--endpoint", "a\nuser = b"), "is not like 192.0.2.1"),
    (("init", "new.conf", *HUB[:3], "198.51.100.0/24"), "try 198.51.100.1/24"),
    (("init", "new.conf", *HUB[:3], "198.51.100.1"), "leaves no room"),
    (("init", "new.conf", *HUB[:3], "192.0.2.9/24"), "lies in the lab's own subnet"),
    (("init", "new.conf", *HUB, "--websocket", "wss://a/\nuser=b"), "is not like wss://"),
    (("init", "new.conf", *HUB[2:], "--endpoint", "wss://a/b"), "give this URL to --websocket"),
    (("join", "new.conf", "--proxy", "http://a:1\nuser=b"), "--proxy is not like"),
    (("invite", "hub.conf", "East"), "the name east is in use"),
    (("invite", "hub.conf", "../west"), "a site's name is"),
    (("invite", "hub.conf", "a]\n[peer.b"), "a site's name is"),
    (("invite", "hub.conf", "stray"), "hub.stray.key already exists"),
    (("invite", "hub.conf", "west", "--network", "203.0.113.0/25"), "which is behind east"),
    (("invite", "hub.conf", "west", "--network", "198.51.100.64/26"), "the lab's own subnet"),
    (("invite", "hub.conf", "west", "--network", "2001:db8::/64"), "an IPv6 address too"),
    (("invite", "east.conf", "west"), "this is a site"),
    (("invite", "new.conf", "west"), "there is no new.conf"),
    (("revoke", "hub.conf", "esat"), "did you mean 'east'?"),
    (("join", "east.conf"), "east.conf already exists"),
    (("join", "hub.stray.conf"), "hub.stray.key already exists"),
], ids=lambda value: value if isinstance(value, str) else value[0])
def test_a_refusal_says_why_and_changes_nothing(tmp_path, hub, words, complaint):
    line = bloat("invite", hub, "east", "--network", "203.0.113.0/24")
    bloat("join", "east.conf", stdin=line)
    (tmp_path / "hub.stray.key").write_text("precious")
    assert complaint in refusal(tmp_path, *words, stdin=line)


def test_a_files_name_adds_nothing_to_its_contents(tmp_path):
    hub = tmp_path / "a #b\nuser = c.conf"
    bloat("init", hub, *HUB)
    bloat("invite", hub, "east")
    check(hub)
    assert values(hub, "key-file") == ["a__b_user___c.east.key"] and not values(hub, "user")


def test_a_line_that_cannot_be_printed_invites_nobody(tmp_path, hub):
    before = files_in(tmp_path)
    with open("/dev/full", "wb") as full:
        assert subprocess.run([BLOAT, "invite", hub, "east"], stdout=full,
                              check=False).returncode == 1
    assert files_in(tmp_path) == before


def test_a_line_survives_the_mail_and_damage_is_named(tmp_path, hub):
    line = bloat("invite", hub, "east").decode().strip()
    quoted = textwrap.indent(textwrap.fill(line, 30), "  > > ")
    mail = f"On Monday you wrote:\n{quoted}\nThanks!\n".replace("\n", "\r\n")
    bloat("join", "east.conf", stdin=mail.encode("utf-16"))
    assert (tmp_path / "east.key").read_text() == (tmp_path / "hub.east.key").read_text()

    for text, complaint in ((line[:-9], "cut short"), (line[:50] + line[51:] + "a", "damaged"),
                            ("", "no invitation"), ("x" * 2_000_000, "more than 1 MiB")):
        assert complaint in refusal(tmp_path, "join", "west.conf", stdin=text.encode())
    for words in (("west.conf", line), (line,)):
        complaint = refusal(tmp_path, "join", *words)
        assert "standard input" in complaint and line[16:30] not in complaint


def test_a_paste_at_a_terminal_needs_no_end_of_file(tmp_path, hub):
    line = bloat("invite", hub, "east")
    keyboard, terminal = pty.openpty()
    with subprocess.Popen([BLOAT, "join", "east.conf"], stdin=terminal,
                          stderr=subprocess.PIPE) as join:
        try:
            assert b"Paste the line" in join.stderr.readline()
            os.write(keyboard, line[:60] + b"\n")
            assert b"Paste the rest" in join.stderr.readline()
            os.write(keyboard, line[60:])
            assert join.wait(30) == 0
        finally:
            os.close(keyboard)
            os.close(terminal)
    check(tmp_path / "east.conf")
