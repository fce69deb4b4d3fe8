// LLDP (IEEE 802.1AB). A message is one list of TLVs.
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

inline constexpr TlvFormat lldp_format{.type_bits = 7, .length_bits = 9, .end = 0};

namespace lldp_tlv {
inline constexpr std::uint8_t chassis_id = 1, port_id = 2, ttl = 3, port_description = 4,
                              system_name = 5, system_description = 6, capabilities = 7,
                              management_address = 8, organizational = 127;
}

/// An address behind its number in IANA's list of families.
struct LldpAddressView : OctetView {
  Field8 family = u8(0);
  /// Absent unless the family is IPv4 or IPv6.
  Field<IpAddress> ip = family == 1 ? ipv4(1) : family == 2 ? ipv6(1) : Field<IpAddress>();
};

/// The value of a chassis id or a port id.
struct LldpIdView : OctetView {
  bool is_port = false;

  Field8 subtype = u8(0);
  OctetView id = part(1);
  bool is_mac = subtype == (is_port ? 3 : 4);
  bool is_address = subtype == (is_port ? 4 : 5);
};

}  // namespace bloat
