// DHCPv6 (RFC 8415).
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

namespace dhcpv6_option {
inline constexpr std::uint16_t ia_na = 3, ia_ta = 4, ia_address = 5, requested_options = 6,
                               preference = 7, elapsed_time = 8, relay_message = 9, status = 13,
                               dns_servers = 23, domain_list = 24, ia_pd = 25, ia_prefix = 26;
}

struct Dhcpv6View : OctetView {
  static constexpr TlvFormat option_format{.type_bits = 16, .length_bits = 16};

  Field8 message_type = u8(0);
  Field32 transaction_id = unsigned_of(1, 3);
  /// A message between relays has the next three in place of a transaction id.
  bool is_relayed = message_type == 12 || message_type == 13;
  Field8 hop_count = u8(1);
  Field<IpAddress> link_address = ipv6(2);
  Field<IpAddress> peer_address = ipv6(18);
  OctetView options = part(is_relayed ? 34 : 4);
};

}  // namespace bloat
