"""Protocols that are often found beside those with fields. Most of them have only lines."""

from .build import (A, A6, C, C6, MAC_A, PING, PING6, ethernet, frame, h, ipv4, ipv6, over_tcp,
                    over_udp, pack, sized)
from .link import llc
from .tunnels import LOOKUP


def pppoe() -> list[bytes]:
    def message(code: int, session: int, payload: bytes) -> bytes:
        header = pack("BBH", 0x11, code, session)
        return ethernet(0x8863 if code else 0x8864, header + sized(2, payload)).ljust(60, b"\0")

    def control(protocol: int, code: int, data: bytes = b"") -> bytes:
        return pack("HBBH", protocol, code, 7, 4 + len(data)) + data
    tags = b"".join(pack("H", kind) + sized(2, value) for kind, value in
                    ((0x101, b""), (0x102, b"lab\0"), (0x103, h("01abfe")), (0x999, b"ab")))
    frames = [h("0021") + LOOKUP, h("0057") + PING6, b"\x21" + PING, h("028100010140") + PING,
              h("00fd0102"), h("12350000"), control(0x8021, 1, h("0306") + A), control(0x8057, 2),
              *(control(0xC021, code, bytes(4)) for code in (5, 9, 10, 30)),
              *(control(0xC223, code, b"\2\xab\xcdname") for code in (1, 2, 3)),
              *(control(0xC023, code, b"\2me\2pw") for code in (1, 2))]
    return [*(message(code, 0, tags) for code in (9, 7, 0x19)), message(0x65, 18, b""),
            *(message(0, 18, payload) for payload in frames)]


def switches() -> list[bytes]:
    cisco = h("aaaa03 00000c")
    return [*(llc(h(header) + bytes(10)) for header in (
                "aaaa03 000000 1234", "aaaa03 00000c 0104", "aaaa03 123456 0001", "0000af",
                "f0f17f", "f0f00503", "f0f00204", "804003", "aaaa03 00000c 2004")),
            llc(cisco + h("2000 02b40000 00010006") + b"R1" + h("00030007") + b"Fa0"),
            llc(cisco + h("2003 02010003") + b"lab" + bytes(70)),
            ethernet(0x9000, h("0000 0100 0500") + bytes(40)),
            ethernet(0x9000, h("0000 0200") + MAC_A + bytes(36)),
            ethernet(0x8808, h("0001ffff") + bytes(42)), ethernet(0x1234, bytes(20))]


def routers() -> list[bytes]:
    routes = C6 + h("00003001") + A6 + h("00054002")
    return [*over_udp(520, h("01010000") + bytes(20), h("02020000") + bytes(20)),
            *over_udp(521, h("01010000") + bytes(19) + b"\x10", h("02010000") + routes),
            *over_udp(1985, h("000010030a640100") + b"cisco\0\0\0" + C),
            *(bfd for port in (3784, 4784, 6784)
              for bfd in over_udp(port, h("21c00318") + bytes(20), h("21680318") + bytes(20))),
            *over_udp(646, h("0001001e") + A + bytes(26)), frame(ipv4(88, h("0205") + bytes(38))),
            *(frame(ipv4(103, bytes([kind]) + bytes(9))) for kind in (0x20, 0x23, 0x2F))]


def services() -> list[bytes]:
    def ike(version: int, exchange: int, flags: int, number: int) -> bytes:
        return b"initiate" + pack("8xBBBBII8x", 1, version, exchange, flags, number, 36)

    def pptp(kind: int, body: str) -> bytes:
        return pack("HHIHH", 168, 1, 0x1A2B3C4D, kind, 0) + h(body).ljust(156, b"\0")
    chunks = [bytes([kind, 3, 0, 20]) + bytes(range(1, 13)) + bytes(4) for kind in (0, 1, 4, 15)]
    return [*over_udp(69, b"\0\1pxe.0\0octet\0blksize\0001024\0", h("00040001"), b"\0\5\0\1gone\0"),
            *over_udp(1812, pack("BBH16x", 1, 7, 20)),
            *over_udp(500, ike(16, 2, 0, 0), ike(16, 32, 1, 5), ike(32, 34, 8, 0)),
            *over_udp(4500, bytes(4) + ike(32, 35, 32, 1)),
            *over_tcp(1723, pptp(1, "01000000 00000001 00000003 0000 0870 6c6162"), pptp(3, "01"),
                      pptp(6, "00000007 0100"), pptp(7, "0001 0002 0000012c 00010000 00000003"),
                      pptp(8, "0001 0002 0100"), pptp(13, "0001 0300"),
                      pptp(15, "00010000 ffffffff")),
            frame(ipv4(132, pack("HHII", 1, 2, 3, 0) + b"".join(chunks))),
            frame(ipv6(132, pack("HHII", 1, 2, 3, 0) + h("03000010 00000009 00001000 00000000")))]
