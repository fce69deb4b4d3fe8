"""Every carrier joins LANs, looks on the wire as it should, and follows its path."""

import socket

import pytest

from lab import (CARRIERS, Capture, Daemon, Pair, Stream, UdpFlow, await_ping, ping, transfer,
                 wait_for)
from lab.faults import filter_icmp
from lab.packets import XML_TYPE, is_ipv4
from lab.sites import Lan, RoutedPair

GATEWAYS = ("ipip", "udp", "udp6", "dtls")


def outer_fragments(*hosts):
    return sum(host.counter(name) for host in hosts for name in ("IpReasmReqds", "Ip6ReasmReqds"))


@pytest.mark.parametrize("carrier", CARRIERS)
def test_lans_reach_each_other_with_icmp_filtered(lab, carrier):
    pair = RoutedPair(lab) if carrier in GATEWAYS else Pair(lab, link_addresses=False)
    near, far = Lan(lab, pair.a, 1), Lan(lab, pair.b, 2)
    for host in lab.hosts:
        filter_icmp(host)
    pair.start_a(*far.routes, carrier=carrier)
    pair.start_b(*near.routes, carrier=carrier)
    for address in (far.address, far.address6):
        await_ping(near.host, address)
        ping(near.host, address, size=1452)
        UdpFlow(near.host, far.host, address).check(1, 1452, 20000)
        transfer(near.host, far.host, address)
    transfer(far.host, near.host, near.address)
    assert outer_fragments(pair.a, pair.b) == 0


def test_snap_is_802_3_and_talks_with_ethernet(pair):
    at_a, at_b = Capture(pair.a), Capture(pair.b)
    pair.start_a(carrier="snap")
    pair.start_b(carrier="ethernet")
    transfer(pair.a, pair.b, pair.B, 200_000)
    snap = [frame for frame in at_b.frames() if b"<?xml" in frame]
    assert {frame.payload[:13] for frame in snap} == {b"\xaa\xaa\x03\0\0\0\xbe\xef<?xml"}
    assert all(frame.ethertype == len(frame.payload) <= 1500 for frame in snap)
    assert {frame.ethertype for frame in at_a.frames() if b"<?xml" in frame} == {XML_TYPE}


def test_ipip_has_the_outer_header_of_rfc_2003(pair):
    pair.start(carrier="ipip")
    refusals = pair.b.counter("IcmpOutDestUnreachs")  # Of what came before b's daemon was up.
    capture, flow = Capture(pair.b), UdpFlow(pair.a, pair.b, pair.B)
    flow.sender.setsockopt(socket.IPPROTO_IP, socket.IP_TOS, 0xB8)
    flow.check(10)
    frame = capture.await_frame(lambda frame: b'<protocol value="17"/>' in frame)
    outer = frame.payload
    assert is_ipv4(frame, socket.IPPROTO_IPIP) and outer[20:25] == b"<?xml"
    assert outer[6] & 0x40, "DF is set"
    assert outer[1] == 0xB8, "the type of service is copied"
    assert pair.b.counter("IcmpOutDestUnreachs") == refusals


def test_udp_carries_one_document_a_datagram(pair):
    listener = pair.b.socket()
    listener.bind((pair.LINK_B, 4000))
    Daemon(pair.a, "--carrier", "udp", "--listen", f"{pair.LINK_A}:5000",
           "--peer", f"{pair.LINK_B}:4000", "--address", f"{pair.A}/24")
    pair.a.socket().sendto(bytes(1400), (pair.B, 9))
    for _ in range(3):
        datagram, sender = listener.recvfrom(65536)
        assert sender == (pair.LINK_A, 5000)
        assert datagram.startswith(b"<?xml") and datagram.rstrip().endswith(b"</ip>")
        assert datagram.count(b"<?xml") == 1


@pytest.mark.parametrize("carrier", ["ethernet", "snap", "ipip", "udp", "dtls"])
def test_the_links_mtu_shrinks_under_traffic_and_grows_again(pair, carrier):
    pair.start(carrier=carrier)
    roomy = pair.daemon_a.status()["max_datagram"]
    stream = Stream(pair.a, pair.b, pair.B)
    stream.await_progress()
    for host in (pair.a, pair.b):
        host.ip("link set eth0 mtu 1000")
    stream.await_progress(8 << 20)
    stream.finish()
    assert pair.daemon_a.status()["max_datagram"] <= 1000
    assert outer_fragments(pair.a, pair.b) == 0
    for host in (pair.a, pair.b):
        host.ip("link set eth0 mtu 1500")
    wait_for(lambda: ping(pair.a, pair.B) or pair.daemon_a.status()["max_datagram"] == roomy,
             "datagrams to grow again")


def narrow(pair, mtu):
    """Only the router knows: each end's own link stays as it was."""
    pair.router.ip(f"route replace 192.0.2.128/25 dev to_b mtu lock {mtu}",
                   f"route add {pair.LINK_B6}/128 dev to_b mtu lock {mtu}")


@pytest.mark.parametrize("carrier", GATEWAYS)
def test_the_paths_mtu_shrinks_under_traffic(lab, carrier):
    pair = RoutedPair(lab).start(carrier=carrier)
    stream = Stream(pair.a, pair.b, pair.B)
    stream.await_progress()
    narrow(pair, 1280)
    stream.await_progress(8 << 20)
    stream.finish()
    UdpFlow(pair.a, pair.b, pair.B).check(*range(100, 1500, 50))
    assert outer_fragments(pair.b) == 0


@pytest.mark.parametrize("carrier", GATEWAYS)
def test_link_mtu_gets_through_a_path_that_tells_nothing(lab, carrier):
    pair = RoutedPair(lab)
    narrow(pair, 1280)
    filter_icmp(pair.router)
    pair.start("--link-mtu", 1280, carrier=carrier)
    UdpFlow(pair.a, pair.b, pair.B).check(*range(100, 1500, 25))
    transfer(pair.a, pair.b, pair.B)
