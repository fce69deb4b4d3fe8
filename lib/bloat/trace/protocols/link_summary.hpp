// The part of a line that stands for the link layer.
#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

inline constexpr Names ether_type_names =
    "2048=IPv4|2054=ARP|25944=TEB|32821=Reverse ARP|33024=802.1Q|34525=IPv6|34825=Slow Protocols|"
    "34827=PPP|34887=MPLS unicast|MPLS multicast|34915=PPPoE D|PPPoE S|34958=EAPOL|"
    "34984=802.1Q-QinQ|35020=LLDP|35045=802.1AE MACsec|35063=PTP|36864=Loopback|37120=802.1Q-9100";

/// Appends "proto IPv4 (0x0800)", as tunnels name what they carry.
void summarise_carried_type(Line& line, std::uint16_t type);

/// Appends all of a frame's line.
void summarise_frame(Line& line, LinkType link_type, const Message& frame);

}  // namespace bloat::trace
