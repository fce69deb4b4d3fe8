"""The layers around a message. Checksums are right, so that no reader has a complaint."""

import ipaddress
import struct

MAC_A, MAC_B = bytes.fromhex("00005e005301"), bytes.fromhex("00005e005302")
h = bytes.fromhex


def address(text: str) -> bytes:
    return ipaddress.ip_address(text).packed


A, B, C = address("192.0.2.1"), address("198.51.100.2"), address("203.0.113.3")
A6, B6, C6 = address("2001:db8::1"), address("2001:db8::2"), address("2001:db8:3::")


def pack(layout: str, *values: int | bytes) -> bytes:
    return struct.pack("!" + layout, *values)


def sized(size: int, octets: bytes) -> bytes:
    """`octets` behind a length of `size` octets."""
    return len(octets).to_bytes(size, "big") + octets


def with_checksum(message: bytes, offset: int, pseudo_header: bytes = b"") -> bytes:
    covered = pseudo_header + message + b"\0" * (len(message) % 2)
    checksum = -int.from_bytes(covered, "big") % 0xFFFF
    return message[:offset] + pack("H", checksum) + message[offset + 2:]


def _summed(addresses: bytes, protocol: int, message: bytes) -> bytes:
    offset = {6: 16, 17: 6, 58: 2}.get(protocol)
    pseudo_header = addresses + pack("HH", protocol, len(message))
    return message if offset is None else with_checksum(message, offset, pseudo_header)


def ipv4(protocol: int, payload: bytes, fragment: int = 0, options: bytes = b"") -> bytes:
    size = 20 + len(options)
    header = pack("BBHHHBBH", 0x40 | size // 4, 0, size + len(payload), 7, fragment, 64, protocol, 0)
    return (with_checksum(header + A + B + options, 10)
            + (payload if fragment & 0x3FFF else _summed(A + B, protocol, payload)))


def ipv6(protocol: int, payload: bytes) -> bytes:
    return (pack("IHBB", 6 << 28, len(payload), protocol, 64) + A6 + B6
            + _summed(A6 + B6, protocol, payload))


def udp(source: int, destination: int, payload: bytes) -> bytes:
    return pack("HHHH", source, destination, 8 + len(payload), 0) + payload


def tcp(source: int, destination: int, payload: bytes = b"", flags: int = 0x18,
        options: bytes = b"") -> bytes:
    options += b"\1" * (-len(options) % 4)
    return pack("HHIIHHHH", source, destination, 1000, 2000, (20 + len(options)) << 10 | flags, 512,
                0, 0) + options + payload


def ethernet(ether_type: int, payload: bytes) -> bytes:
    return MAC_B + MAC_A + pack("H", ether_type) + payload


def frame(packet: bytes) -> bytes:
    return ethernet(0x0800 if packet[0] >> 4 == 4 else 0x86DD, packet)


def over_udp(port: int, *payloads: bytes) -> list[bytes]:
    return [frame(ipv4(17, udp(40000, port, payload))) for payload in payloads]


def over_tcp(port: int, *payloads: bytes) -> list[bytes]:
    """Each in a connection of its own, so that none looks like a retransmission."""
    return [frame(ipv4(6, tcp(40000 + number, port, payload)))
            for number, payload in enumerate(payloads)]


PING = ipv4(1, with_checksum(pack("BBHHH", 8, 0, 0, 17, 1) + b"ping", 2))
PING6 = ipv6(58, pack("BBHHH", 128, 0, 0, 17, 1) + b"ping")
