"""ICMP, ICMPv6 and IGMP."""

from .build import (A, A6, B, B6, C, C6, MAC_A, PING, address, frame, h, ipv4, ipv6, pack,
                    tcp, udp, with_checksum)


def icmp() -> list[bytes]:
    def message(kind: int, code: int = 0, word: bytes = bytes(4), body: bytes = b"") -> bytes:
        return frame(ipv4(1, with_checksum(pack("BBH", kind, code, 0) + word + body, 2)))
    quoted = ipv4(17, udp(40000, 33434, bytes(20)))[:28]
    echo = pack("HH", 17, 3)
    return [*(message(kind, 0, echo, b"ping") for kind in (8, 0)),
            *(message(3, code, body=quoted) for code in range(17)),
            message(3, 3, body=ipv4(6, tcp(40000, 23))), message(3, 3, body=PING),
            message(3, 4, pack("I", 1400), quoted), message(4, body=quoted),
            *(message(5, code, C, quoted) for code in range(5)),
            message(9, 0, pack("BBH", 2, 2, 1800), A + pack("I", 5) + C + pack("I", 0)),
            message(9, 0, pack("BBH", 1, 2, 7265), A + pack("I", 5)), message(10),
            *(message(11, code, body=quoted) for code in range(3)),
            message(12, 0, h("08000000"), quoted), message(12, 1, body=quoted),
            *(message(kind, 0, echo, pack("III", 1, 61_002, 86_399_999)) for kind in (13, 14)),
            message(15, 0, echo), message(16, 0, echo),
            *(message(kind, 0, echo, h("ffffff00")) for kind in (17, 18)), message(99)]


def icmpv6() -> list[bytes]:
    def message(kind: int, code: int = 0, word: int = 0, body: bytes = b"") -> bytes:
        return frame(ipv6(58, pack("BBHI", kind, code, 0, word) + body))
    quoted = ipv6(17, udp(40000, 33434, bytes(8)))
    group = address("ff0e::db8:0:1")
    options = (b"\1\1" + MAC_A + pack("BBHI", 5, 1, 0, 1480)
               + pack("BBBBIII", 3, 4, 64, 0xC0, 86400, 14400, 0) + C6
               + pack("BBHI", 25, 3, 0, 600) + B6 + pack("BBHI", 31, 3, 0, 600)
               + b"\3lab\7example\0\0\0\0" + pack("BBBBI", 24, 2, 48, 8, 900) + C6[:8])
    return [*(message(1, code, body=quoted) for code in range(5)),
            message(1, 4, body=ipv6(6, tcp(40000, 23))),
            message(2, 0, 1280, quoted), *(message(3, code, body=quoted) for code in range(3)),
            *(message(4, code, 6, quoted) for code in range(5)),
            *(message(kind, 0, 17 << 16 | 3, b"ping") for kind in (128, 129)),
            *(message(kind, 0, 1000 << 16, group) for kind in (130, 131, 132)),
            message(130, 0, 1000 << 16, group + pack("BBH", 2, 125, 1) + A6),
            message(143, 0, 2, pack("BBH", 4, 0, 0) + group + pack("BBH", 1, 0, 1) + group + A6),
            message(133, body=b"\1\1" + MAC_A),
            message(134, 0, 0x40C80708, pack("II", 30000, 1000) + options),
            message(135, body=B6 + b"\1\1" + MAC_A), message(136, 0, 0xE << 28, A6 + b"\2\1" + MAC_A),
            message(137, body=B6 + C6)]


def igmp() -> list[bytes]:
    group = address("233.252.0.1")
    messages = [h("11000000") + bytes(4), h("11640000") + bytes(4), h("110a0000") + group,
                h("11640000") + bytes(4) + h("027d0000"), h("11900000") + group + h("027d0000"),
                h("11ff0000") + group + h("027d0002") + A + B,
                *(pack("BBH", kind, 0, 0) + group for kind in (0x12, 0x16, 0x17, 0x40)),
                h("2200000000000002 04000000") + group + h("01000001") + group + A]
    return [frame(ipv4(2, with_checksum(message, 2), options=h("94040000"))) for message in messages]
