// The part of a line that stands for the link layer.
#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

inline constexpr Names ether_type_names =
    "2048=IPv4|2054=ARP|24577=MOP DL|MOP RC|DN|LAT|25944=TEB|32821=Reverse ARP|32923=Appletalk|"
    "33011=Appletalk ARP|33024=802.1Q|33079=IPX|34525=IPv6|34824=MPCP|Slow Protocols|34827=PPP|"
    "34887=MPLS unicast|MPLS multicast|34915=PPPoE D|PPPoE S|34927=MS NLB heartbeat|34958=EAPOL|"
    "34969=Realtek protocols|34978=AoE|34984=802.1Q-QinQ|35018=TIPC|35020=LLDP|"
    "35045=802.1AE MACsec|35063=PTP|35074=CFM|35130=IEEE1905.1|35151=NSH|36864=Loopback|"
    "37120=802.1Q-9100";

/// Appends the packet that `type` announces. False, with nothing appended, if the type is unknown.
bool summarise_network(Line& line, EtherType type, const Message& packet);

/// Appends an 802.3 frame from its LLC header on. `macs` begins with the frame's destination and
/// source, and is empty on links that lack them.
void summarise_llc(Line& line, const Message& frame, OctetView macs);

/// Appends "proto IPv4 (0x0800)", as tunnels name what they carry.
void summarise_carried_type(Line& line, std::uint16_t type);

/// Appends the packet in GRE or Geneve, or else "`tunnel`-proto-" and its type.
void summarise_tunnelled(Line& line, const InnerPacket& packet, std::string_view tunnel);

/// Appends all of a frame's line.
void summarise_frame(Line& line, LinkType link_type, const Message& frame);

}  // namespace bloat::trace
