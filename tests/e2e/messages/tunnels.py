"""Packets inside packets."""

from .build import PING, PING6, ethernet, frame, h, ipv4, ipv6, over_udp, pack, tcp, udp
from .dns import QUERY
from .link import arp_message

LOOKUP = ipv4(17, udp(40000, 53, QUERY))


def gre() -> list[bytes]:
    messages = [h("00000800") + PING, h("000086dd") + PING6, h("20000800 0000002a") + LOOKUP,
                h("b0000800 00000000 0000002a 00000009") + PING, h("20006558 00002a00") + frame(PING),
                h("00008847 00010140") + PING, h("00001234") + bytes(8),
                h("2081880b 00000005 00000003"), h("3001880b 00410005 00000001 ff030021") + LOOKUP,
                h("00000000"), h("100088be 00000001 10010001 00000000") + frame(LOOKUP),
                h("100022eb 00000001 20010001 00000000 00000000") + frame(LOOKUP)]
    return [*(frame(ipv4(47, message)) for message in messages), frame(ipv6(47, messages[0]))]


def vxlan() -> list[bytes]:
    header = pack("II", 8 << 24, 100 << 8)
    return [*over_udp(4789, header + frame(PING), header + ethernet(0x0806, arp_message(1)),
                      header + ethernet(0x8100, h("000a0800") + LOOKUP), bytes(8) + frame(PING6),
                      header + frame(ipv4(6, tcp(40000, 9, b"data", 0x12, h("020405b4"))))),
            *over_udp(8472, header + frame(PING)),
            *over_udp(4790, h("0c000002 00006400") + PING6, h("0c000003 00006400") + frame(PING))]


def geneve() -> list[bytes]:
    return over_udp(6081, h("00006558 00000a00") + frame(PING), h("00000800 00abcd00") + LOOKUP,
                    h("02c06558 00000a00 01028001 00000007") + frame(PING6),
                    h("03006558 00000a00 ffff0100 00000201 00000007") + frame(PING))


def mpls() -> list[bytes]:
    stacks = [h("00010140") + PING, h("003e8a3f 00011140") + PING6, h("00000140") + LOOKUP,
              h("00002140") + PING6, h("00010140 00000000") + frame(PING)]
    return [*(ethernet(0x8847, stack) for stack in stacks), ethernet(0x8848, stacks[0]),
            *over_udp(6635, stacks[0])]


def ipip() -> list[bytes]:
    return [frame(packet) for packet in (ipv4(4, PING), ipv4(41, PING6), ipv6(4, LOOKUP),
                                         ipv6(41, PING6), ipv4(4, ipv4(4, LOOKUP)),
                                         ipv6(143, frame(LOOKUP)))]
