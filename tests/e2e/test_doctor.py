"""`bloat doctor` names each fault, its advice mends it, and it is quiet when there is none."""

import re
import shlex

import pytest

from lab import BLOAT, Daemon, await_ping, wait_for
from lab.faults import block_udp, on_arrival, send_single_frames
from lab.internet import Internet
from lab.joining import Hub
from lab.sites import Lan


@pytest.fixture(name="internet")
def internet_fixture(lab):
    return Internet(lab)


@pytest.fixture(name="hub")
def hub_fixture(internet):
    return Hub(internet.host("hub"), "192.0.2.1")


@pytest.fixture(name="east")
def east_fixture(internet, hub):
    return internet.host("east")


def problem(host, name):
    """The doctor's report, which must be of exactly one problem."""
    done = host.run(BLOAT, "doctor", name, check=False)
    print(done.stdout)
    assert done.returncode == 1 and ": 1 problem.\n" in done.stdout, done.stdout + done.stderr
    return done.stdout


def assert_well(host, name):
    report = host.run(BLOAT, "doctor", name).stdout
    assert re.fullmatch(r".*: all is well; .*\n", report)
    return report


def without_websocket(file):
    file.write_text(re.sub(r"(?m)^websocket.*", "", file.read_text()))
    return file


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_it_is_quiet_about_a_healthy_lab(internet, mode):
    hub = Hub(internet.host("hub"), "192.0.2.1", "--mode", mode)
    assert "no peers yet" in assert_well(hub.host, hub.file)
    east = internet.nat().host("east")
    file = hub.invite(east)
    hub.invite(internet.host("switched-off"))
    Daemon(east, "--config", file)
    assert "hub answers" in assert_well(east, file)
    assert "1 of 2 peers connected" in assert_well(hub.host, "bloat0")


@pytest.mark.parametrize("carrier", ["ethernet", "ipip", "dtls"])
def test_it_is_quiet_about_a_healthy_pair_without_files(pair, carrier):
    pair.start(carrier=carrier)
    assert_well(pair.a, "bloat0")


def test_a_firewall_against_pings_is_no_fault(hub, east):
    hub.host.sysctl("ipv4/icmp_echo_ignore_all", 1)
    hub.admit(east)
    assert_well(east, "bloat0")


def test_a_daemon_that_is_not_running(hub, east):
    file = hub.invite(east)
    assert re.search(f"not running.\n.*: bloatd --config {file}\n", problem(east, file))


def test_a_key_that_the_daemon_would_refuse(hub, east):
    file = hub.invite(east)
    file.with_name("lab.key").chmod(0o644)
    assert "chmod 600" in problem(east, file)


def test_a_file_that_was_changed_without_a_reload(hub, east):
    hub.invite(east)
    hub.file.write_text(hub.file.read_text().split("[peer.east]")[0])
    assert f"east was removed.\n    Run: kill -HUP {hub.daemon.pid}\n" in problem(hub.host, hub.file)


def test_a_hub_that_has_died(hub, east):
    hub.admit(east)
    await_ping(east, hub.ADDRESS)
    hub.daemon.stop(9)
    assert "bloatd is not running there" in problem(east, "bloat0")


def test_blocked_udp(hub, east):
    block_udp(hub.host)
    Daemon(east, "--config", without_websocket(hub.invite(east)))
    assert re.search(r"UDP is blocked: .*\n.*ufw allow 3252/udp", problem(east, "bloat0"))


def test_blocked_udp_that_a_websocket_goes_round(hub, east):
    block_udp(hub.host)
    hub.admit(east)
    await_ping(east, hub.ADDRESS)
    assert re.search("UDP is blocked .* works over WebSocket", problem(east, "bloat0"))


def test_a_websocket_that_fails_too(hub, east):
    block_udp(hub.host)
    hub.admit(east, "--websocket", "wss://192.0.2.1/bloat")
    report = problem(east, "bloat0")
    assert "WebSocket does not get through" in report and "websocket = yes" not in report


def test_a_site_that_has_only_a_url_misses_no_udp(hub, east):
    file = without_websocket(hub.invite(east))
    file.write_text(file.read_text().replace("endpoint = ", "endpoint = ws://"))
    Daemon(east, "--config", file)
    assert_well(east, file)


@pytest.mark.parametrize("fault", ["changed", "revoked"])
def test_a_wrong_key(hub, east, fault):
    file = hub.invite(east)
    if fault == "revoked":
        hub.revoke(east)
    else:
        file.with_name("lab.key").write_text(east.run(BLOAT, "genkey").stdout)
    Daemon(east, "--config", file)
    assert "Wrong key" in problem(east, file)


@pytest.mark.parametrize("pings, size", [(True, "only 1300"), (False, "smaller than it seems")])
def test_a_path_that_drops_large_datagrams_in_silence(hub, east, pings, size):
    for host in (hub.host, east):
        send_single_frames(host)
        on_arrival(host, "eth0", "ip length > 1300 drop")
        if not pings:
            on_arrival(host, "eth0", "ip protocol icmp drop")
    file = hub.invite(east)
    site = Daemon(east, "--config", file)
    report = problem(east, file)
    assert f"path MTU to hub is {size}" in report

    for daemon, conf in ((hub.daemon, hub.file), (site, file)):
        conf.write_text(re.search("`(link-mtu.*?)`", report)[1] + "\n" + conf.read_text())
        daemon.stop()
        daemon.again()
    assert_well(east, file)


def test_forwarding_that_is_off(lab, hub, east):
    lan = Lan(lab, east, 1)
    east.sysctl("ipv4/ip_forward", 0)
    hub.admit(east, "--network", lan.network)
    report = problem(east, "bloat0")
    assert f"Forwarding is off, so the lab cannot reach {lan.network}" in report
    east.run(*shlex.split(re.search("Run: (.*)", report)[1]))
    assert_well(east, "bloat0")
    await_ping(hub.host, lan.address)


@pytest.mark.parametrize("command, local", [
    ("address add 198.51.100.200/25 dev eth0", "198.51.100.128/25"),
    ("route add 198.51.100.64/26 via 192.0.2.9", "198.51.100.64/26")])
def test_a_subnet_that_clashes(hub, east, command, local):
    east.ip(command)
    hub.admit(east)
    assert f"198.51.100.0/24 clashes with {local} on eth0" in problem(east, "bloat0")


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_another_sites_lan_that_clashes(internet, mode):
    hub = Hub(internet.host("hub"), "192.0.2.1", "--mode", mode)
    east = internet.nat().host("east")
    hub.admit(internet.host("west"), "--network", "203.0.113.0/24")
    daemon = hub.admit(east)
    wait_for(lambda: "203.0.113.0/24" in daemon.status()["peers"][0]["learned_ips"], "west's LAN")
    assert "203.0.113.0/24 clashes with 203.0.113.240/28 on eth0" in problem(east, "bloat0")
