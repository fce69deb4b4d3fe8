"""Ethernet frames with each message type of each protocol that traces describe."""

from . import applications, dns, icmp, link, related, routing, transport, tunnels

FRAMES: dict[str, list[bytes]] = {
    "arp": link.arp(), "stp": link.stp(), "lldp": link.lldp(), "lacp": link.lacp(),
    "link": link.others(), "icmp": icmp.icmp(), "icmpv6": icmp.icmpv6(), "igmp": icmp.igmp(),
    "ip": transport.ip(), "tcp": transport.segments(), "dns": dns.dns(),
    "dhcp": applications.dhcp(), "dhcpv6": applications.dhcpv6(), "ntp": applications.ntp(),
    "http": applications.http(), "tls": applications.tls(), "text": applications.text(),
    "vrrp": routing.vrrp(), "ospf": routing.ospf(), "bgp": routing.bgp(), "gre": tunnels.gre(),
    "vxlan": tunnels.vxlan(), "geneve": tunnels.geneve(), "mpls": tunnels.mpls(),
    "ipip": tunnels.ipip(), "pppoe": related.pppoe(), "switches": related.switches(),
    "routers": related.routers(), "services": related.services(),
}

WITH_FIELDS = [name for name in FRAMES
               if name not in ("link", "ip", "tcp", "text", "switches", "routers", "services")]
