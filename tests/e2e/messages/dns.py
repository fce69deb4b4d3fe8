"""DNS, mDNS and LLMNR."""

from .build import A, A6, frame, h, ipv4, ipv6, over_tcp, over_udp, pack, sized, udp

FIRST_NAME = h("c00c")  # A pointer to the first question's name.


def name(text: str) -> bytes:
    return b"".join(sized(1, label.encode()) for label in text.split(".") if label) + b"\0"


def question(kind: int = 1, text: str = "www.example.com", dns_class: int = 1) -> bytes:
    return name(text) + pack("HH", kind, dns_class)


def record(kind: int, data: bytes, dns_class: int = 1, owner: bytes = FIRST_NAME) -> bytes:
    return owner + pack("HHI", kind, dns_class, 300) + sized(2, data)


def message(flags: int, *sections: list[bytes]) -> bytes:
    counts = [len(section) for section in sections] + [0] * (4 - len(sections))
    return pack("6H", 4660, flags, *counts) + b"".join(b"".join(section) for section in sections)


QUERY = message(0x0100, [question()])


def dns() -> list[bytes]:
    soa = record(6, name("ns.example.com") + name("root.example.com") + pack("5I", 1, 2, 3, 4, 5))
    edns = b"\0" + pack("HHIH", 41, 1232, 0x8000, 0)
    answers = [record(1, A), record(28, A6), record(5, b"\3web" + h("c010")), soa,
               record(2, name("ns.example.com")), record(12, name("host.example.com")),
               record(15, pack("H", 10) + name("mail.example.com")),
               record(16, sized(1, b"v=spf1 -all") + sized(1, b'"<\xe9\1>')),
               record(33, pack("HHH", 1, 2, 5060) + name("sip.example.com")),
               record(39, name("example.net")), record(13, b"\1a\1b"), record(257, b"\0\5issuex"),
               record(65, h("000100")), record(65280, b"x"), record(16, b"\1x", 3)]
    reply = message(0x8180, [question()], answers[:3], [soa], [edns])
    multicast = [message(0, [question(12, "_http._tcp.local", 0x8001), question(255, "Café.local")]),
                 message(0x8400, [], [record(1, A, 0x8001, name("printer.local"))]),
                 message(0, [question(12)], [answers[5]], [answers[0]])]
    return [*over_udp(53, QUERY, reply, message(0x0130, [question(28)], [], [], [edns]),
                      message(0, [question(kind) for kind in (*range(1, 66), 99, *range(249, 258))]),
                      *(message(0, [question(16, ".", dns_class)]) for dns_class in (3, 4, 254, 255)),
                      *(message(0x8180, [question()], [answer]) for answer in answers),
                      *(message(0x8000 | code, [question()], [], [soa]) for code in range(16)),
                      *(message(flags, [question()]) for flags in (0x87B0, 0x8200, 0x0600, 0x0040)),
                      *(message(response | opcode << 11, [question(6)], [], [answers[0]])
                        for opcode in (2, 3, 4, 5, 6) for response in (0, 0x8000)),
                      message(0x0800, [], [record(1, A, owner=b"\0")]),
                      message(0x8180, [question(), question(28)], [answers[0]])),
            *over_udp(5353, *multicast), *over_udp(5355, message(0, [question(1, "printer")])),
            frame(ipv4(17, udp(53, 40000, reply))), frame(ipv6(17, udp(40000, 53, QUERY))),
            *over_tcp(53, sized(2, QUERY), sized(2, reply))]
