"""The daemon disturbs no other part of its host, and leaves it as it found it."""

import signal
import time

import pytest

from lab import Daemon, Lab, await_ping, ping, wait_for
from lab.office import await_way, network_state, way
from lab.network import await_up

HIGH_MACS = ["fc:00:00:00:53:01", "fe:ff:ff:ff:ff:ff"]


def test_a_tap_device_keeps_its_mac_and_shares_it_with_nobody(pair):
    pair.start("--mode", "tap")
    mac = pair.a.mac("bloat0")
    Daemon(pair.a, "--carrier", "udp", "--peer", pair.LINK_B, "--mode", "tap", "--interface", "two")
    assert len({mac, pair.b.mac("bloat0"), pair.a.mac("two")}) == 3
    pair.daemon_a.stop(signal.SIGKILL)
    pair.daemon_a.again()
    assert pair.a.mac("bloat0") == mac
    pair.a.ip("link delete bloat0")
    await_ping(pair.b, pair.A)
    assert pair.a.mac("bloat0") == mac


def add_bridge(lab, host, port_mac=""):
    host.ip("link add br0 type bridge", "link set br0 up")
    if port_mac:
        lab.cable(host, lab.host("lan"), "lan")
        host.ip(f"link set lan address {port_mac} master br0")
        await_up(host, "br0")


@pytest.mark.parametrize("port_mac", ["", *HIGH_MACS])
def test_a_bridge_keeps_its_mac(lab, pair, port_mac):
    add_bridge(lab, pair.a, port_mac)
    mac = pair.a.mac("br0")
    daemon = pair.start_a("--mode", "tap", "--bridge", "br0")
    assert pair.a.mac("br0") == mac
    stp_id = pair.a.ip_json("-details link show br0")[0]["linkinfo"]["info_data"]["bridge_id"]
    assert ":".join(octet.zfill(2) for octet in stp_id.removeprefix("8000.").split(":")) == mac
    daemon.stop()
    assert pair.a.mac("br0") == mac


@pytest.mark.parametrize("killed", [False, True])
def test_a_bridge_keeps_what_it_had_and_loses_what_it_was_given(lab, pair, killed):
    add_bridge(lab, pair.a, HIGH_MACS[0])
    pair.a.add_address("br0", f"{pair.A}/24")
    pair.a.ip(f"route add 203.0.113.0/25 via {pair.B} proto static")
    before = network_state(pair.a)
    daemon = pair.start_a("--mode", "tap", "--bridge", "br0", "--route", "203.0.113.128/25",
                          "--route", f"203.0.113.0/25 via {pair.B}")
    if killed:
        daemon.stop(signal.SIGKILL)
        daemon = daemon.again()
    assert way(pair.a, "203.0.113.129") == way(pair.a, pair.B6) == "br0"
    daemon.stop()
    assert network_state(pair.a) == before


def test_an_address_that_was_added_later_outlasts_ours(lab, pair):
    add_bridge(lab, pair.a)
    pair.a.sysctl("ipv4/conf/all/promote_secondaries", 0)
    pair.a.sysctl("ipv4/conf/br0/promote_secondaries", 0)
    daemon = pair.start_a("--mode", "tap", "--bridge", "br0")
    pair.a.add_address("br0", "198.51.100.77/24")
    daemon.stop()
    [bridge] = pair.a.ip_json("-4 address show br0")
    assert [address["local"] for address in bridge["addr_info"]] == ["198.51.100.77"]


def test_the_device_goes_back_into_its_bridge(lab, pair):
    add_bridge(lab, pair.a)
    pair.start_a("--mode", "tap", "--bridge", "br0", "--route", "203.0.113.0/24")
    pair.start_b("--mode", "tap")
    for damage in (["link set bloat0 nomaster"], ["link delete br0", "link add br0 up type bridge"]):
        pair.a.ip(*damage)
        await_ping(pair.a, pair.B)
        await_way(pair.a, "203.0.113.9", "br0")


def test_a_full_tunnel_on_a_bridge(lab, pair):
    add_bridge(lab, pair.a)
    pair.b.add_address("lo", "203.0.113.9/32", "203.0.113.200/32")
    pair.a.ip(f"route add default via {pair.LINK_B}")
    Daemon(pair.b, "--carrier", "udp", "--listen", "203.0.113.200:3252", "--peer", pair.LINK_A,
           "--mode", "tap", "--address", f"{pair.B}/24")
    Daemon(pair.a, "--carrier", "udp", "--peer", "203.0.113.200", "--mode", "tap", "--bridge", "br0",
           "--address", f"{pair.A}/24", "--route", f"203.0.113.0/24 via {pair.B}")
    assert way(pair.a, "203.0.113.200") == "br0"
    await_ping(pair.a, "203.0.113.9")


@pytest.mark.parametrize("mode", ["tun", "tap"])
@pytest.mark.parametrize("state", ["up", "down"])
def test_a_persistent_device_is_left_as_it_was(pair, mode, state):
    pair.a.ip(f"tuntap add bloat0 mode {mode}", f"link set bloat0 mtu 1400 {state}",
              "address add 203.0.113.1/28 dev bloat0")
    before = network_state(pair.a)
    pair.start("--mode", mode, "--route", "203.0.113.128/25", "--route", "2001:db8:113::/48")
    assert way(pair.a, "203.0.113.129") == "bloat0"
    pair.daemon_a.stop()
    wait_for(lambda: network_state(pair.a) == before, "the device to lose its carrier")


def test_the_next_start_clears_a_persistent_device_after_a_kill(pair):
    pair.a.ip("tuntap add bloat0 mode tun", "link set bloat0 up")
    before = network_state(pair.a)
    pair.start_a("--route", "203.0.113.0/25").stop(signal.SIGKILL)
    daemon = pair.start_a("--route", "203.0.113.128/25")
    assert (way(pair.a, "203.0.113.1"), way(pair.a, "203.0.113.129")) == ("", "bloat0")
    daemon.stop()
    wait_for(lambda: network_state(pair.a) == before, "the device to be as it was")


def test_the_device_is_moved_to_a_namespace_that_then_goes(pair):
    daemon = pair.start().daemon_a
    with Lab() as elsewhere:
        container = elsewhere.host("container")
        pair.a.ip(f"link set bloat0 netns {container.namespace}")
        container.ip("link set bloat0 up", f"address add {pair.A}/24 dev bloat0")
        await_ping(container, pair.B)
        daemon.await_log("moved to another network namespace")
    await_ping(pair.a, pair.B)
    before = daemon.cpu_seconds()
    time.sleep(0.5)
    assert daemon.cpu_seconds() - before < 0.05


def test_the_device_is_renamed(pair):
    pair.start("--route", "203.0.113.0/24")
    pair.a.ip("link set bloat0 down", "link set bloat0 name office", "link set office up")
    await_way(pair.a, "203.0.113.9", "office")
    await_ping(pair.a, pair.B6)
    ping(pair.a, pair.B)
