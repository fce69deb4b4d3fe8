"""VRRP, OSPF and BGP."""

from .build import A, A6, B, B6, C, C6, frame, h, ipv4, ipv6, over_tcp, pack, sized, with_checksum


def vrrp() -> list[bytes]:
    def version_3(addresses: bytes, virtual: bytes) -> bytes:
        message = pack("BBBBHH", 0x31, 7, 200, 1, 150, 0) + virtual
        return with_checksum(message, 6, addresses + pack("HH", 112, len(message)))
    return [*(frame(ipv4(112, with_checksum(pack("6BH", 0x21, 7, 100, 2, kind, 1, 0) + A + C
                                            + b"secret\0\0", 6))) for kind in range(3)),
            frame(ipv4(112, version_3(A + B, C))), frame(ipv6(112, version_3(A6 + B6, C6)))]


def ospf() -> list[bytes]:
    def lsa(kind: bytes, body: bytes) -> bytes:
        return pack("H", 10) + kind + C + A + pack("IHH", 0x80000001, 0x1234, 20 + len(body)) + body
    mask = h("ffffff00")
    lsas = [lsa(h("0201"), pack("HH", 0, 1) + C + mask + pack("BBH", 3, 0, 10)),
            lsa(h("0202"), mask + A + B), lsa(h("0203"), mask + pack("I", 20)),
            lsa(h("0205"), mask + pack("I4xI", 1 << 31 | 30, 0))]
    version_2 = [mask + pack("HBBI", 10, 2, 1, 40) + A + B + C,
                 pack("HBBI", 1500, 2, 7, 99) + lsas[0][:20], pack("I", 1) + C + A,
                 pack("I", len(lsas)) + b"".join(lsas), lsas[0][:20] + lsas[1][:20]]
    router = lsa(h("2001"), pack("I", 0x13))
    version_3 = [pack("IIHH", 5, 1 << 24 | 0x13, 10, 40) + A + B + C,
                 pack("IHBBI", 0x13, 1500, 0, 7, 99) + router[:20], pack("I", 0x2001) + C + A,
                 pack("I", 1) + router, router[:20]]
    return ([frame(ipv4(89, with_checksum(pack("BBH4sI12x", 2, kind, 24 + len(body), A, 1) + body, 12)))
             for kind, body in enumerate(version_2, 1)]
            + [frame(ipv6(89, pack("BBH4sI4x", 3, kind, 16 + len(body), A, 1) + body))
               for kind, body in enumerate(version_3, 1)])


def bgp() -> list[bytes]:
    def message(kind: int, body: bytes = b"") -> bytes:
        return b"\xff" * 16 + pack("HB", 19 + len(body), kind) + body

    def update(withdrawn: bytes, announced: bytes, *attributes: tuple[int, bytes]) -> bytes:
        listed = b"".join(pack("BB", 0x40, code) + sized(1, value) for code, value in attributes)
        return message(2, sized(2, withdrawn) + sized(2, listed) + announced)
    capabilities = b"\2" + sized(1, h("010400010001 0200 4104") + pack("I", 65536))
    return over_tcp(
        179, message(1, pack("BHH", 4, 64496, 90) + A + sized(1, capabilities)), message(4),
        update(b"\x18" + B[:3], b"\x18" + C[:3] + b"\x19" + A[:3] + b"\x80", (1, b"\0"),
               (2, pack("BBII", 2, 2, 64496, 65536)), (3, A), (4, pack("I", 5)), (5, pack("I", 100)),
               (8, pack("HH", 64496, 1))) + message(4),
        update(b"", b"\x18" + C[:3], (1, b"\2"), (2, pack("BBHH", 2, 2, 64496, 64497)), (3, A)),
        update(b"", b"", (14, h("000201") + sized(1, A6) + b"\0\x30" + C6[:6]),
               (15, h("00020120") + C6[:4])),
        message(3, b"\6\2"), message(5, h("00010001")))
