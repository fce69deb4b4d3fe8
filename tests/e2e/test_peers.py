"""Many peers: who gets which packet, and who may send what."""

import itertools
import socket
import time

import pytest

from lab import Capture, Daemon, UdpFlow, await_ping, ping, transfer, wait_for
from lab.packets import encode, ipv4
from lab.sites import Lan, RoutedPair


def segment(lab, size):
    """Hosts on one switch; host n has 192.0.2.n there."""
    hosts = [lab.host(f"node{number}") for number in range(1, size + 1)]
    lab.switch(hosts)
    for number, host in enumerate(hosts, 1):
        host.add_address("eth0", f"192.0.2.{number}/24")
    return hosts


def start_node(host, number, *flags):
    return Daemon(host, "--address", f"198.51.100.{number}/24",
                  "--address", f"2001:db8:100::{number}/64", *flags)


class Star:
    """A hub with the peers two and three; the fourth host on the segment is a stranger."""

    def __init__(self, lab, carrier):
        self.hosts = self.hub, self.two, self.three, self.stranger = segment(lab, 4)
        on_link = carrier == "ethernet"
        endpoints = [host.mac() if on_link else f"192.0.2.{number}"
                     for number, host in enumerate(self.hosts, 1)]
        flags = ["--carrier", carrier] + ["--link", "eth0"] * on_link
        config = lab.write("hub.conf", f"""
            [peer.two]
            endpoint = {endpoints[1]}
            allowed-ips = 198.51.100.2/32, 2001:db8:100::2/128, 203.0.113.0/24
            [peer.three]
            endpoint = {endpoints[2]}
            allowed-ips = 198.51.100.3/32, 2001:db8:100::3/128, 203.0.113.32/28
            framing = hessian
            """)
        self.hub.forward()
        self.daemon = start_node(self.hub, 1, *flags, "--config", config)
        for number, host in enumerate(self.hosts[1:], 2):
            start_node(host, number, *flags, "--peer", endpoints[0])


@pytest.fixture(params=["ethernet", "ipip", "udp"])
def star(lab, request):
    return Star(lab, request.param)


def test_the_longest_prefix_picks_the_peer(star):
    for host in (star.two, star.three):
        host.add_address("lo", "203.0.113.1/32", "203.0.113.33/32")
    UdpFlow(star.hub, star.two, "203.0.113.1").check(100)
    UdpFlow(star.hub, star.three, "203.0.113.33").check(100)
    transfer(star.two, star.three, "198.51.100.3")
    ping(star.three, "2001:db8:100::2")
    assert {peer["name"]: peer["framing"] for peer in star.daemon.status()["peers"]} == {
        "two": "xml", "three": "hessian"}


def test_a_stranger_gets_nothing_through(star):
    honest = UdpFlow(star.two, star.hub, "198.51.100.1")
    star.stranger.add_address("lo", "198.51.100.2/32")
    before = star.daemon.drops().get("unknown_peer", 0)
    sender = star.stranger.socket()
    sender.bind(("198.51.100.2", 0))
    for _ in range(20):
        sender.sendto(b"let me in", honest.receiver.getsockname())
    star.daemon.await_drops("unknown_peer", before + 20)
    honest.check(100)


def test_a_peer_cannot_use_anothers_addresses(star):
    star.two.add_address("lo", "198.51.100.3/32", "203.0.113.33/32", "2001:db8:100::3/128")
    device = Capture(star.hub, "bloat0")
    # IPv6 and the two fragments of the long datagram travel wrapped.
    for source, target, size in (("198.51.100.3", "198.51.100.1", 10),
                                 ("203.0.113.33", "198.51.100.1", 10),
                                 ("198.51.100.3", "198.51.100.1", 2000),
                                 ("2001:db8:100::3", "2001:db8:100::1", 10)):
        before = star.daemon.drops().get("source_not_allowed", 0)
        UdpFlow(star.two, star.hub, target, source).send(b"forged" * (size // 6))
        star.daemon.await_drops("source_not_allowed", before + 1)
    UdpFlow(star.three, star.hub, "198.51.100.1").check(100)
    assert device.frames() and not any(b"forged" in packet for packet in device.frames())


def test_an_honest_wrapper_does_not_cover_a_forged_packet(lab):
    hub, two = segment(lab, 2)
    config = lab.write("hub.conf", "[peer.two]\nendpoint = 192.0.2.2\nallowed-ips = 198.51.100.2\n")
    daemon = start_node(hub, 1, "--carrier", "udp", "--no-verify", "--config", config)
    [wrapped] = encode(two, [ipv4("198.51.100.3", "198.51.100.1", 17, bytes(8), fragment=0x2000)])
    assert b'<protocol value="4"/>' in wrapped and b"198.51.100.3" in wrapped
    sender = two.socket()
    sender.bind(("", 3252))
    sender.sendto(wrapped.replace(b"198.51.100.3", b"198.51.100.2"), ("192.0.2.1", 3252))
    daemon.await_drops("source_not_allowed")
    assert hub.link_counters("bloat0")["rx"]["packets"] == 0


@pytest.mark.parametrize("family, address, counter", [
    (socket.AF_INET, "198.51.100.77", "IcmpInDestUnreachs"),
    (socket.AF_INET6, "2001:db8:100::77", "Icmp6InDestUnreachs")])
def test_no_peer_is_answered_with_few_unreachables(lab, family, address, counter):
    star = Star(lab, "udp")
    with pytest.raises(OSError, match="unreachable|No route"):
        star.hub.socket(family, socket.SOCK_STREAM).connect((address, 9))
    sender, start = star.hub.socket(family), time.monotonic()
    for _ in range(400):
        sender.sendto(b"anybody?", (address, 9))
    star.daemon.await_drops("no_peer", 400)
    assert 1 <= star.hub.counter(counter) < 110 + 100 * (time.monotonic() - start)


def test_a_lone_peer_adds_no_routes_and_may_send_anything(pair):
    pair.start(carrier="udp")
    assert [route["dst"] for route in pair.a.ip_json("route show dev bloat0")] == [
        "198.51.100.0/24"]
    pair.a.add_address("lo", "203.0.113.9/32")
    UdpFlow(pair.a, pair.b, pair.B, "203.0.113.9").check(100)


@pytest.mark.parametrize("allowed", ["0.0.0.0/0", "192.0.2.128/25, 198.51.100.2"])
def test_allowed_ips_never_swallow_the_endpoint(lab, allowed):
    pair = RoutedPair(lab)
    config = lab.write("a.conf", f"[peer.b]\nendpoint = {pair.LINK_B}\nallowed-ips = {allowed}\n")
    start_node(pair.a, 1, "--carrier", "udp", "--config", config)
    pair.start_b(carrier="udp")
    assert pair.a.ip_json(f"route get {pair.LINK_B}")[0]["dev"] == "bloat0"
    assert pair.a.ip_json("route get 192.0.2.131")[0]["dev"] == "bloat0"
    ping(pair.a, pair.B)


def test_keepalives_are_heard_but_never_delivered(pair):
    for host in (pair.a, pair.b):
        host.sysctl("ipv6/conf/default/disable_ipv6", 1)
    Daemon(pair.a, "--carrier", "udp", "--peer", pair.LINK_B, "--address", f"{pair.A}/24",
           "--keepalive", 1)
    capture = Capture(pair.b)
    listener = Daemon(pair.b, "--carrier", "udp", "--peer", pair.LINK_A,
                      "--address", f"{pair.B}/24")
    wait_for(lambda: sum(b"<?xml" in frame for frame in capture.frames()) >= 2, "two keepalives")
    assert listener.status()["peers"][0]["last_heard_seconds"] is not None
    assert pair.b.link_counters("bloat0")["rx"]["packets"] == 0


def test_sixteen_nodes_reach_each_other_without_duplicates(lab):
    hosts = segment(lab, 16)
    for number, host in enumerate(hosts, 1):
        start_node(host, number, "--link", "eth0")
    for source, target in itertools.permutations(range(16), 2):
        ping(hosts[source], f"198.51.100.{target + 1}", count=2)
    assert [host.counter("IcmpInEchos") for host in hosts] == [30] * 16


def test_a_broadcast_arrives_once_and_never_comes_back(lab):
    hosts = segment(lab, 3)
    # A switch that echoes frames to their sender, as some wireless ones do.
    lab.hosts[-1].ip("link set port0 type bridge_slave hairpin on")
    for number, host in enumerate(hosts, 1):
        start_node(host, number, "--link", "eth0")
    devices = [Capture(host, "bloat0") for host in hosts]
    sender = hosts[0].socket()
    sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
    sender.sendto(b"hear ye", ("198.51.100.255", 9))
    for number in (2, 3):
        ping(hosts[0], f"198.51.100.{number}")
    assert [sum(b"hear ye" in packet for packet in device.frames())
            for device in devices] == [0, 1, 1]


def test_flooding_among_routers_causes_no_duplicate_loop_or_redirect(lab):
    routers = segment(lab, 3)
    lans = [Lan(lab, router, number) for number, router in enumerate(routers, 1)]
    daemons = [start_node(router, number, "--link", "eth0", "--route", "203.0.113.0/24",
                          "--route", "2001:db8:113::/48")
               for number, router in enumerate(routers, 1)]
    lans[0].host.socket().sendto(b"for nobody", ("203.0.113.200", 9))
    for near, far in itertools.permutations(lans, 2):
        ping(near.host, far.address, count=2)
        ping(near.host, far.address6, count=2)
    for lan in lans:
        assert lan.host.counter("IcmpInEchos") == lan.host.counter("Icmp6InEchos") == 4
    for host in lab.hosts:
        for counter in ("IcmpInRedirects", "Icmp6InRedirects", "IcmpOutTimeExcds"):
            assert host.counter(counter) == 0
    assert all(daemon.status()["sent"]["packets"] < 40 for daemon in daemons)


def test_an_address_moves_to_another_node(lab):
    asker, old, new = segment(lab, 3)
    start_node(asker, 1, "--link", "eth0")
    daemon = start_node(old, 2, "--link", "eth0")
    ping(asker, "198.51.100.2")
    assert daemon.stop() == 0
    start_node(new, 2, "--link", "eth0")
    await_ping(asker, "198.51.100.2")
    transfer(asker, new, "198.51.100.2")
