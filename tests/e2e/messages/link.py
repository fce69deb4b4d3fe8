"""ARP, spanning tree, LLDP, LACP, and frames of other types."""

from .build import A, A6, B, MAC_A, MAC_B, PING, PING6, ethernet, h, pack


def arp_message(operation: int, target: bytes = bytes(6)) -> bytes:
    return pack("HHBBH", 1, 0x0800, 6, 4, operation) + MAC_A + A + target + B


def arp() -> list[bytes]:
    return ([ethernet(0x0806, arp_message(operation, MAC_B)) for operation in (1, 2, 8, 9)]
            + [ethernet(0x0806, arp_message(1) + bytes(18))]
            + [ethernet(0x8035, arp_message(operation, MAC_B)) for operation in (3, 4)])


def llc(payload: bytes) -> bytes:
    return ethernet(len(payload), payload).ljust(60, b"\0")


def stp() -> list[bytes]:
    def bpdu(version: int, kind: int, flags: int) -> bytes:
        return (pack("HBBBH", 0, version, kind, flags, 0x1001) + MAC_B + pack("IH", 19, 0x8001)
                + MAC_A + pack("5H", 0x8005, 0x180, 20 << 8, 2 << 8, 15 << 8))
    region = pack("BHB32sH16sIH", 0, 80, 0, b"lab", 3, bytes(range(16)), 4, 0x8000) + MAC_A + b"\x14"
    instance = pack("BH", 0x7C, 0x8002) + MAC_B + pack("IBBB", 200, 0x80, 0x80, 20)
    messages = [bpdu(0, 0, 0), bpdu(0, 0, 0x81), pack("HBB", 0, 0, 0x80), bpdu(2, 2, 0x3C) + b"\0",
                bpdu(2, 2, 0xFF) + b"\0", bpdu(3, 2, 0x7C) + region + instance]
    return ([llc(h("424203") + message) for message in messages]
            + [llc(h("aaaa0300000c010b") + messages[3] + h("000000020001"))])


def lldp() -> list[bytes]:
    def tlv(kind: int, value: bytes) -> bytes:
        return pack("H", kind << 9 | len(value)) + value
    start = tlv(1, b"\4" + MAC_A) + tlv(2, b"\5eth0") + tlv(3, pack("H", 120))
    more = (tlv(4, b"uplink") + tlv(5, b"switch-1") + tlv(6, b"A <lab> switch")
            + tlv(7, pack("HH", 0x14, 0x04)) + tlv(8, b"\5\1" + A + pack("BIB", 2, 1, 0))
            + tlv(8, b"\x11\2" + A6 + pack("BIB", 2, 1, 0)) + tlv(127, h("0080c201000a")))
    by_address = tlv(1, b"\5\1" + A) + tlv(2, b"\3" + MAC_B) + tlv(3, bytes(2))
    return [ethernet(0x88CC, body + bytes(2)) for body in (start, start + more, by_address)]


def lacp() -> list[bytes]:
    def party(kind: int, system: bytes, state: int) -> bytes:
        return pack("BBH6sHHHB3x", kind, 20, 32768, system, 13, 255, kind + 20, state)
    return [ethernet(0x8809, b"\1\1" + party(1, MAC_A, 0x3D) + party(2, MAC_B, 0x47)
                     + pack("BBH64x", 3, 16, 5)),
            ethernet(0x8809, pack("BBBBH6sI94x", 2, 1, 1, 16, 3, MAC_A, 9))]


def others() -> list[bytes]:
    return [ethernet(0x8100, h("600a0800") + PING), ethernet(0x8100, h("100a0806") + arp_message(1)),
            ethernet(0x88A8, h("0064 8100 000a 86dd") + PING6),
            ethernet(0x9100, h("0064 0800") + PING), llc(h("aaaa03000000 0800") + PING)]
