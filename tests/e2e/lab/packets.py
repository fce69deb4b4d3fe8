"""Packets made by hand, and the datagrams that carry them."""

import socket
import struct
from typing import Iterable

from .capture import Frame, read_pcap, write_pcap
from .host import Host
from .programs import BLOAT

XML_TYPE, COMPACT_TYPE, IPV4_TYPE, IPV6_TYPE = 0xBEEF, 0x88B5, 0x0800, 0x86DD
LOCAL_TYPE = 0x88B6  # For experiments, and so of no interest to any kernel.
SO_NO_CHECK = 11  # The socket option for UDP without checksums.
BROADCAST = "ff:ff:ff:ff:ff:ff"
SOME_MAC = "00:00:5e:00:53:01"  # From the range that RFC 7042 keeps for documentation.


def ipv4(source: str, destination: str, protocol: int, payload: bytes, fragment: int = 0) -> bytes:
    """`fragment` is the word of flags and offset."""
    def header(checksum: int) -> bytes:
        return struct.pack("!BBHHHBBH4s4s", 0x45, 0, 20 + len(payload), 1, fragment, 64, protocol,
                           checksum, socket.inet_aton(source), socket.inet_aton(destination))
    return header(-int.from_bytes(header(0), "big") % 0xFFFF) + payload


def udp(source: str, destination: str, port: int, payload: bytes) -> bytes:
    """An IPv4 packet with a UDP datagram that has no checksum."""
    return ipv4(source, destination, socket.IPPROTO_UDP,
                struct.pack("!HHHH", 9, port, 8 + len(payload), 0) + payload)


def is_ipv4(frame: Frame, protocol: int) -> bool:
    """Whether a frame without tags holds an IPv4 packet of that protocol."""
    return frame.ethertype == IPV4_TYPE and frame.payload[9] == protocol


def encode(host: Host, packets: Iterable[bytes], *flags: object) -> list[bytes]:
    """The datagrams for some IP packets, from `bloat encode`."""
    plain = write_pcap(host.path("plain.pcap"), (
        Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE if packet[0] >> 4 == 4 else IPV6_TYPE, packet)
        for packet in packets))
    host.run(BLOAT, "encode", plain, "--format", "wire", "-o", wire := host.path("wire.pcap"),
             *flags)
    return [frame.payload for frame in read_pcap(wire)]


def xml_datagrams(frames: Iterable[Frame]) -> list[bytes]:
    return [frame.payload for frame in frames if frame.ethertype == XML_TYPE]
