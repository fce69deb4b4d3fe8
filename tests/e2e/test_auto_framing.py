"""`--framing auto`: XML while traffic is light, and dense frames while it is heavy."""

import os
import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lab import (BLOAT, CARRIERS, Capture, Pair, Pinger, Stream, UdpFlow, await_ping, ping, transfer,
                 wait_for)
from lab.faults import shape
from lab.packets import COMPACT_TYPE, IPV4_TYPE, XML_TYPE, ipv4, udp
from lab.star import Star
from test_hessian_java import java_fixture, octets, parsed

AUTO = "--framing", "auto"
DENSE = b"W\x92"
# A daemon counts these while its peer is still starting, or when a busy machine overruns a queue.
INCIDENTAL = {"no_peer", "peer_not_ready", "device_overflow", "receive_overflow", "link_busy",
              "reassembly_timeout"}


def sending(daemon):
    return daemon.status()["peers"][0]["sending"]


def await_dense(pair):
    """Sends until each end has learned that the other reads dense frames."""
    def both_are_dense():
        transfer(pair.a, pair.b, pair.B, 100_000)
        return sending(pair.daemon_a) == sending(pair.daemon_b) == "dense"

    wait_for(both_are_dense, "dense frames")


def await_xml(daemon):
    wait_for(lambda: sending(daemon) == "xml", "XML")


def price(daemon, action):
    """The octets in the daemon's datagrams for each octet that it sends during `action`."""
    before = daemon.status()["sent"]
    action()
    after = daemon.status()["sent"]
    return (after["wire_octets"] - before["wire_octets"]) / (after["octets"] - before["octets"])


@pytest.mark.parametrize("carrier, mode", [*((each, "tun") for each in CARRIERS),
                                           ("ethernet", "tap"), ("snap", "tap"), ("dtls", "tap")])
def test_transfers_and_their_acknowledgements_are_dense(pair, carrier, mode):
    await_dense(pair.start(*AUTO, "--mode", mode, carrier=carrier))
    assert price(pair.daemon_a, lambda: transfer(pair.a, pair.b, pair.B)) < 1.05
    assert price(pair.daemon_b, lambda: transfer(pair.a, pair.b, pair.B6)) < 6  # In XML it is 20.
    UdpFlow(pair.a, pair.b, pair.B).check(0, 1472, 65507)
    transfer(pair.b, pair.a, pair.A, 1_000_000)
    assert set(pair.daemon_a.drops()) | set(pair.daemon_b.drops()) <= INCIDENTAL


def test_segments_of_a_device_without_offloads_share_their_headers(pair):
    await_dense(pair.start(*AUTO, "--no-offload", carrier="udp"))
    assert price(pair.daemon_a, lambda: transfer(pair.a, pair.b, pair.B)) < 1


def test_pings_are_xml_before_and_after_a_transfer(pair):
    def types_of_pings():
        capture = Capture(pair.b)
        ping(pair.a, pair.B, count=10)
        return {frame.ethertype for frame in capture.frames()} & {XML_TYPE, COMPACT_TYPE}

    pair.start(*AUTO)
    assert types_of_pings() == {XML_TYPE}
    await_dense(pair)
    await_xml(pair.daemon_a)
    assert types_of_pings() == {XML_TYPE}
    assert "sending: xml" in pair.a.run(BLOAT, "status").stdout
    assert 'sending="xml"' in pair.a.run(BLOAT, "status", "--prometheus").stdout


@pytest.mark.parametrize("rate", ["", "5mbit"])
def test_a_flow_keeps_its_order_across_each_change_of_form(pair, rate):
    await_dense(pair.start(*AUTO))
    if rate:
        shape(pair.a, "eth0", rate, queue="2s", burst="4k")
    flow = UdpFlow(pair.a, pair.b, pair.B)
    for _ in range(2):
        await_xml(pair.daemon_a)
        capture = Capture(pair.b)
        sent = [number.to_bytes(2, "big") + bytes(number * 37 % 2500) for number in range(100)]
        for payload in sent:
            flow.send(payload)
        arrived = []

        def has_the_last():
            flow.send(sent[-1])
            arrived.extend(flow.drain())
            return sent[-1] in arrived

        wait_for(has_the_last, "the last packet")
        assert len(set(arrived)) > 30 and set(arrived) <= set(sent) and arrived == sorted(arrived)
        assert {XML_TYPE, COMPACT_TYPE} <= {frame.ethertype for frame in capture.frames()}
        ping(pair.a, pair.B)
        flow = UdpFlow(pair.a, pair.b, pair.B)


def tcp_segment(pair, sequence, payload, flags=0x10):
    def segment(checksum):
        return struct.pack("!HHIIBBHHH", 9, 9, sequence, 1, 0x50, flags, 512, checksum, 0) + payload

    summed = (socket.inet_aton(pair.A) + socket.inet_aton(pair.B)
              + struct.pack("!HH", socket.IPPROTO_TCP, len(segment(0))) + segment(0))
    return ipv4(pair.A, pair.B, socket.IPPROTO_TCP, segment(-int.from_bytes(summed, "big") % 0xFFFF))


@pytest.mark.parametrize("carrier", ["udp", "dtls"])
def test_odd_packets_cross_dense_octet_for_octet(pair, carrier):
    pair.start_a(*AUTO, carrier=carrier)
    pair.start_b(*AUTO, "--no-offload", carrier=carrier)  # Its device gets segments one by one.
    await_ping(pair.a, pair.B)
    good, segment = udp(pair.A, pair.B, 9, os.urandom(1472)), tcp_segment(pair, 1, os.urandom(1400))
    packets = [
        *(tcp_segment(pair, 1400 * number, os.urandom(1400)) for number in range(1, 6)),
        tcp_segment(pair, 7, b"", flags=0xff),
        segment[:36] + bytes([segment[36] ^ 1]) + segment[37:],  # A wrong TCP checksum.
        segment[:10] + b"\x12\x34" + segment[12:],               # A wrong IP checksum.
        segment[:700],                                           # Shorter than it claims.
        segment + b"trailer",
        good,
        ipv4(pair.A, pair.B, socket.IPPROTO_TCP, b"short"),
    ]
    await_dense(pair)
    stream = Stream(pair.a, pair.b, pair.B, rate=200_000)
    arrivals, sender = Capture(pair.b, "bloat0"), pair.a.socket(socket.AF_PACKET)
    stream.await_progress(30_000)

    def send_all():
        for packet in packets:
            sender.sendto(packet, ("bloat0", IPV4_TYPE))
        arrivals.await_frame(lambda packet: packet == packets[-1])

    assert price(pair.daemon_a, send_all) < 1.5
    assert [packet for packet in arrivals.frames() if packet in packets] == packets


def test_a_strict_peer_is_sent_only_xml_without_tags(pair):
    pair.start_a(*AUTO, "--repair")
    pair.start_b("--strict")
    await_ping(pair.a, pair.B)
    capture = Capture(pair.b)
    UdpFlow(pair.a, pair.b, pair.B).check(*[1400] * 200)
    assert not any(frame.ethertype == COMPACT_TYPE or b"<!--" in frame for frame in capture.frames())


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_a_hub_relays_between_dense_frames_and_xml(lab, mode):
    star = Star(lab, mode)
    star.hub_keys, star.site_keys = "framing = auto", "framing = auto\nrepair = yes"
    east, west, plain = star.site("east"), star.site("west"), star.site("plain", "framing = xml")
    star.start()
    for site in (west, plain):
        await_ping(east, star.address(site))
    hub = star.daemons[star.hub]
    wait_for(lambda: price(hub, lambda: transfer(east, west, star.address(west))) < 1.05, "dense")
    assert price(hub, lambda: transfer(east, plain, star.address(plain), 1_000_000)) > 3


def test_java_reads_dense_frames_as_plain_lists(java, pair):
    await_dense(pair.start(*AUTO))
    capture = Capture(pair.b)
    transfer(pair.a, pair.b, pair.B, 100_000)
    UdpFlow(pair.a, pair.b, pair.B).check(100)
    frames = [frame.payload for frame in capture.frames() if frame.payload.startswith(DENSE)]
    lists = parsed(java.read(*(frame.rstrip(b"\0") for frame in frames)))
    assert len(lists) == len(frames) and all(each[0] == 2 for each in lists)
    data = [octets(value) for each in lists for value in each if isinstance(value, str)]
    assert sum(map(len, data)) > 80_000
    assert any(isinstance(value, list) and value[1:] == [1448] for each in lists for value in each)


@pytest.mark.parametrize("carrier", ["ethernet", "dtls"])
def test_a_flood_waits_in_the_daemon_and_a_ping_passes_it(lab, carrier):
    """The slow link is beyond a switch, where the daemon's socket knows nothing of its queue."""
    pair = Pair(lab, switched=True)
    await_dense(pair.start(*AUTO, carrier=carrier))
    shape(pair.switch, "port1", "10mbit", queue="200ms", burst="4k")
    flow, enough = UdpFlow(pair.a, pair.b, pair.B), threading.Event()

    def flood():
        while not enough.wait(0.005):
            for _ in range(10):
                flow.send(bytes(1400))

    with ThreadPoolExecutor(1) as thread, Pinger(pair.a, pair.B) as pinger:
        thread.submit(flood)
        try:
            pair.daemon_a.await_drops("link_busy", 100)
            wait_for(lambda: all(pinger.echo(timeout=0.05) for _ in range(5)), "quick pings")
        finally:
            enough.set()
    assert pair.daemon_a.status()["peers"][0]["dropped"] >= 100
