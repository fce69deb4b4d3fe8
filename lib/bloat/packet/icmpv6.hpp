// The messages of ICMPv6 (RFC 4443) and neighbour discovery (RFC 4861). MLD is in igmp.hpp.
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

namespace icmpv6_message {
inline constexpr std::uint8_t unreachable = 1, too_big = 2, time_exceeded = 3,
                              parameter_problem = 4, echo_request = 128, echo_reply = 129,
                              listener_query = 130, listener_report = 131, listener_done = 132,
                              router_solicitation = 133, router_advertisement = 134,
                              neighbor_solicitation = 135, neighbor_advertisement = 136,
                              redirect = 137, listener_report_v2 = 143, rpl = 155;
}

struct NeighborDiscoveryView : OctetView {
  static constexpr TlvFormat option_format{.length_unit = 8, .length_counts_header = true};

  Field8 type = u8(0);
  // A router advertisement has these.
  Field8 hop_limit = u8(4);
  Field8 router_flags = u8(5);
  Field16 router_lifetime = u16(6);
  Field32 reachable_time = u32(8);
  Field32 retransmit_time = u32(12);
  // Messages about a neighbour, and redirects, have these.
  Field8 neighbor_flags = u8(4);
  Field<IpAddress> target = ipv6(8);
  Field<IpAddress> destination = ipv6(24);

  [[nodiscard]] OctetView options() const {
    if (type == icmpv6_message::router_solicitation) return part(8);
    if (type == icmpv6_message::router_advertisement) return part(16);
    return part(type == icmpv6_message::redirect ? 40 : 24);
  }
};

namespace nd_option {
inline constexpr std::uint8_t source_link_address = 1, target_link_address = 2, prefix = 3, mtu = 5,
                              route = 24, dns_servers = 25, dns_search_list = 31;
}

/// The value of a prefix information option.
struct PrefixOptionView : OctetView {
  Field8 length = u8(0);
  Field8 flags = u8(1);
  Field32 valid_lifetime = u32(2);
  Field32 preferred_lifetime = u32(6);
  Field<IpAddress> prefix = ipv6(14);
};

}  // namespace bloat
