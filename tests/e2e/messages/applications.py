"""DHCP, DHCPv6, NTP, HTTP, TLS, and other protocols of text lines."""

from .build import A, A6, B, B6, C, C6, MAC_A, frame, h, ipv6, over_tcp, over_udp, pack, sized, udp
from .dns import name


def dhcp() -> list[bytes]:
    def message(operation: int, *options: tuple[int, bytes]) -> bytes:
        return (pack("BBBBIHH4x4s4s4s16s64s128s", operation, 1, 6, 1, 0xABCD1234, 3, 0x8000, B, A, C,
                     MAC_A, b"boot", b"pxe.0") + h("63825363")
                + b"".join(bytes([code]) + sized(1, value) for code, value in options) + b"\0\xff")
    request = [(50, B), (12, b"laptop"), (55, b"\1\3\6"), (61, b"\1" + MAC_A), (60, b"lab")]
    lease = [(54, A), (51, pack("I", 3600)), (1, h("ffffff00")), (3, A), (6, A + C),
             (15, b"example.com"), (26, pack("H", 1400)), (224, b"\1\2")]
    return over_udp(67, *(message(1, (53, bytes([kind])), *request) for kind in (1, 3, 4, 7, 8)),
                    *(message(2, (53, bytes([kind])), *lease) for kind in (2, 5, 6)),
                    message(1)[:236] + bytes(64))


def dhcpv6() -> list[bytes]:
    def option(code: int, value: bytes) -> bytes:
        return pack("H", code) + sized(2, value)
    options = (option(1, pack("HH", 3, 1) + MAC_A) + option(8, pack("H", 5))
               + option(6, pack("HH", 23, 24)) + option(23, B6) + option(24, name("example.com"))
               + option(3, pack("III", 1, 100, 200) + option(5, A6 + pack("II", 300, 400)))
               + option(25, pack("III", 2, 100, 200) + option(26, pack("IIB", 300, 400, 48) + C6))
               + option(13, b"\0\0fine"))
    messages = [pack("I", kind << 24 | 0xABCDEF) + options for kind in (*range(1, 12), 14, 15, 99)]
    messages += [pack("BB", kind, 1) + C6 + A6 + option(9, messages[0]) for kind in (12, 13)]
    return [frame(ipv6(17, udp(546, 547, message))) for message in messages]


def ntp() -> list[bytes]:
    def message(first: int, stratum: int = 2, reference: bytes = C) -> bytes:
        times = [(3_900_000_000 + second) << 32 | 1 << 31 for second in range(4)]
        return pack("BBbbII4s4Q", first, stratum, 6, -20, 0x8000, 0x14000, reference, *times)
    return over_udp(123, *(message(0x20 | mode) for mode in range(6)), message(0xDC, 1, b"GPS"),
                    message(0x23) + pack("I16x", 7), pack("BB5H", 0x16, 2, 1, 0, 0, 0, 0),
                    h("1700032a") + bytes(44))


def http() -> list[bytes]:
    return [*over_tcp(80, b"GET /a?b=<c> HTTP/1.1\r\nHost: example.com\r\nAccept:  */* \r\n\r\n",
                      b"HTTP/1.1 404 Not Found\r\nContent-Length: 2\r\n\r\nno", b"some of a body",
                      b"POST / HTTP/1.0\nContent-Length: 0\n\n", b"PROPFIND / HTTP/1.1\r\n\r\n",
                      b"HTTP/1.1 204\r\n\r\n", b"GET /\xe9 HTTP/1.1\r\n\r\n", b"GET /split",
                      b"get / HTTP/1.1\r\n\r\n", b"\0\1\2", b"\r\n", b"200 OK\r\n"),
            *over_tcp(8080, b"PUT /x HTTP/1.1\r\nHost: example.com\r\nAcc"),
            *over_tcp(8000, b"HEAD /elsewhere HTTP/1.1\r\nHost: example.com\r\n\r\n")]


def tls() -> list[bytes]:
    def record(kind: int, body: bytes) -> bytes:
        return pack("BH", kind, 0x0303) + sized(2, body)

    def hello(kind: int, choices: bytes, *extensions: tuple[int, bytes]) -> bytes:
        listed = b"".join(pack("H", code) + sized(2, value) for code, value in extensions)
        return record(22, bytes([kind]) + sized(3, h("0303") + bytes(range(32)) + sized(1, b"id")
                                                + choices + sized(2, listed)))
    client = hello(1, sized(2, h("1301 c02f")) + b"\1\0",
                   (0, sized(2, b"\0" + sized(2, b"example.com"))),
                   (16, sized(2, b"\2h2\x08http/1.1")), (43, sized(1, h("0304 0303"))))
    return [*over_tcp(443, client, hello(2, h("130100"), (43, h("0304"))) + record(20, b"\1"),
                      hello(2, h("c02f00"), (16, sized(2, b"\2h2"))) + record(22, h("0e000000")),
                      record(20, b"\1") + record(22, bytes(range(1, 41))), record(21, h("0228")),
                      record(23, bytes(40))), *over_tcp(8883, client)]


def text() -> list[bytes]:
    return [*over_tcp(22, b"SSH-2.0-Example_1.0 lab\r\n", b"\0\0\0\4data"),
            *over_tcp(21, b"USER anonymous\r\n", b"220 Ready\r\n", b"\0\1"),
            *over_tcp(25, b"EHLO example.com\r\n", b"250-one\r\n250 two\r\n"),
            *over_tcp(43, b"example.com\r\n"), *over_tcp(554, b"OPTIONS * RTSP/1.0\r\n\r\n"),
            *over_udp(5060, b"INVITE sip:a@example.com SIP/2.0\r\n\r\n", b"SIP/2.0 200 OK\r\n\r\n"),
            *over_udp(514, *(b"<%d>hello" % (facility * 8 + facility % 8) for facility in range(24)))]
