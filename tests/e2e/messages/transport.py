"""Fragments, extension headers, IPsec, and TCP's flags and options."""

from .build import A, A6, C6, PING, PING6, frame, h, ipv4, ipv6, pack, tcp, udp


def ip() -> list[bytes]:
    datagram, segment, padding = udp(40000, 9, bytes(100)), tcp(40000, 9, bytes(12)), h("010400000000")
    packets = [ipv4(17, datagram[:48], 0x2000), ipv4(17, datagram[48:], 6),
               ipv4(1, PING[20:28], 0x2000), ipv4(1, bytes(8), 1), ipv4(6, segment, 0x2000),
               ipv4(17, datagram[:48]), ipv6(17, datagram),
               ipv6(44, pack("BBHI", 17, 0, 1, 5) + datagram[:48]),
               ipv6(44, pack("BBHI", 17, 0, 48, 5) + datagram[48:]),
               ipv6(44, pack("BBHI", 58, 0, 1, 5) + PING6[40:48]),
               ipv6(0, b"\x11\0" + padding + datagram), ipv6(60, b"\6\0" + padding + segment),
               *(ipv6(43, pack("BBBBI", 17, 2, kind, 1, 0) + C6 + datagram) for kind in (0, 2, 4)),
               ipv6(59, b""), ipv4(253, bytes(10)), ipv6(253, bytes(10)),
               ipv4(50, pack("II", 0x1234, 10) + bytes(24)), ipv6(50, pack("II", 1, 2) + bytes(24)),
               ipv4(51, pack("BBHII", 1, 4, 0, 0x1234, 10) + bytes(range(12)) + PING[20:]),
               ipv4(51, pack("BBHII", 17, 4, 0, 0x1234, 10) + bytes(12) + datagram),
               *(ipv4(17, udp(4500, 4500, body)) for body in (b"\xff", pack("II24x", 9, 2)))]
    return [frame(packet) for packet in packets]


def segments() -> list[bytes]:
    def option(kind: int, data: bytes) -> bytes:
        return pack("BB", kind, 2 + len(data)) + data
    key = bytes(range(1, 9))
    opening = [(2, h("0081") + key), (2, h("0101")), (2, h("1102") + key),
               (0x12, h("1002") + key + key[:4])]
    multipath = [h("0101") + key * 2 + h("0010"), h("1000") + bytes(range(20)),
                 h("2001") + key[:4], h("2003") + key, h("2005") + key + key[:6] + h("abcd"),
                 h("201f") + key * 2 + key[:6], h("2004") + key + h("0010"), h("3401") + A,
                 h("3401") + A + h("0050"), h("3601") + A6, h("3001") + A + key, h("3101") + A,
                 h("3001") + A6 + h("0050") + key, h("40") + b"\1\2", h("51"), h("5003"),
                 h("6000") + key, h("7000") + key, h("8001"), h("f0")]
    options = [option(2, h("05b4")) + option(4, b"") + option(8, key) + option(3, b"\7") + b"\0",
               option(5, key * 2), option(6, key[:4]), option(7, key[:4]), option(11, key[:4]),
               option(12, key[:4]), option(19, key * 2), option(20, h("8001")),
               option(28, h("8010")), option(29, b"\1\2" + key), option(34, b""), option(34, key),
               option(254, h("f989")), option(254, h("f989") + key), option(254, h("acc001")),
               option(253, h("abcd")), option(99, b""), option(99, key),
               *(option(30, data) for data in multipath)]
    headers = [*(tcp(40000, 9, flags=flags) for flags in (0, 1, 2, 4, 0x10, 0x12, 0x20, 0xFF, 0x110)),
               tcp(40000, 9, b"gone", 0x14), *(tcp(40000, 9, options=each) for each in options),
               *(tcp(40000, 9, flags=flags, options=option(30, data)) for flags, data in opening)]
    return [frame(ipv4(6, header)) for header in headers]
