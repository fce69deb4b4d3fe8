"""The compact framings work wherever XML does, and lose as little."""

import os
import socket

import pytest

from lab import BLOATD, Capture, Pair, UdpFlow, await_ping, ping, transfer
from lab.injector import Injector
from lab.packets import COMPACT_TYPE, IPV4_TYPE, XML_TYPE, ipv4, udp

COMPACT = ("hessian", "json-b", "json-c")


@pytest.mark.parametrize("framing", COMPACT)
@pytest.mark.parametrize("carrier", ["ethernet", "snap", "ipip", "udp", "dtls"])
def test_one_end_is_compact_and_the_other_xml(pair, carrier, framing):
    compact = pair.start_a("--framing", framing, carrier=carrier)
    xml = pair.start_b(carrier=carrier)
    await_ping(pair.a, pair.B)
    ping(pair.a, pair.B, size=1472)
    UdpFlow(pair.a, pair.b, pair.B).check(0, 1472, 65507)
    transfer(pair.a, pair.b, pair.B6, 1_000_000)
    transfer(pair.a, pair.b, pair.B, 1_000_000)
    transfer(pair.b, pair.a, pair.A, 1_000_000)
    for daemon, least, most in ((compact, 1, 1.5), (xml, 2.5, 10)):
        sent = daemon.status()["sent"]
        assert least < sent["wire_octets"] / sent["octets"] < most


@pytest.mark.parametrize("framing", COMPACT)
def test_compact_frames_leave_0xbeef_to_the_rfc(pair, framing):
    capture = Capture(pair.b)
    pair.start("--framing", framing)
    types = {frame.ethertype for frame in capture.frames()}
    assert COMPACT_TYPE in types and XML_TYPE not in types


@pytest.mark.parametrize("framing", ["xml", *COMPACT])
def test_odd_packets_cross_octet_for_octet(pair, framing):
    pair.start("--framing", framing, carrier="udp")
    good = udp(pair.A, pair.B, 9, os.urandom(1472))
    packets = [
        good,
        good[:10] + b"\x12\x34" + good[12:],  # A wrong IP checksum.
        good[:26] + b"\x12\x34" + good[28:],  # A wrong UDP checksum.
        good[:700],                           # Shorter than it claims.
        ipv4(pair.A, pair.B, socket.IPPROTO_TCP, bytes(12) + b"\x50\x10" + os.urandom(1000)),
        ipv4(pair.A, pair.B, socket.IPPROTO_TCP, b"short"),
        ipv4(pair.A, pair.B, 253, b"<?xml & </payload>"),
    ]
    arrivals, sender = Capture(pair.b, "bloat0"), pair.a.socket(socket.AF_PACKET)
    for packet in packets:
        sender.sendto(packet, ("bloat0", IPV4_TYPE))
    arrivals.await_frame(lambda packet: packet == packets[-1])
    assert [packet for packet in arrivals.frames() if packet in packets] == packets


@pytest.mark.parametrize("framing", COMPACT)
def test_no_damaged_octet_goes_unnoticed(pair, framing):
    injector = Injector(pair.start(), framing)
    good = injector.datagram(b"damaged")
    before = sum(pair.daemon_b.drops().values())
    for place in range(len(good)):
        injector.send(good[:place] + bytes([good[place] ^ 0x04]) + good[place + 1:])
    injector.send(injector.datagram(b"whole"))
    assert injector.flow.receive() == b"whole"
    assert sum(pair.daemon_b.drops().values()) == before + len(good)


@pytest.mark.parametrize("framing", COMPACT)
def test_strict_refuses_them(pair, framing):
    done = pair.a.run(BLOATD, "--link", "eth0", "--address", f"{Pair.A}/24", "--strict",
                      "--framing", framing, check=False)
    assert done.returncode != 0 and "strict" in done.stderr
