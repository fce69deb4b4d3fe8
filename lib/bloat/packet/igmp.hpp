// IGMP (RFC 2236 and 3376) and MLD (RFC 2710 and 3810), which differ mainly in their addresses.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

namespace igmp_message {
inline constexpr std::uint8_t query = 0x11, report_v1 = 0x12, report_v2 = 0x16, leave = 0x17,
                              report_v3 = 0x22;
}

/// A group and its sources, in a report of IGMPv3 or MLDv2.
struct GroupRecordView : OctetView {
  std::size_t address_size = 4;

  Field8 type = u8(0);
  Field16 source_count = u16(2);
  Field<IpAddress> group = address(4, address_size);
  OctetView sources = part(4 + address_size);
  std::size_t length = 4 + address_size * (1 + source_count) + std::size_t{4} * u8(1);
};

struct MembershipView : OctetView {
  std::size_t address_size = 4;

  bool is_mld = address_size != 4;
  Field8 type = u8(0);
  Field32 max_response_code = is_mld ? unsigned_of(4, 2) : unsigned_of(1, 1);
  Field<IpAddress> group = address(is_mld ? 8 : 4, address_size);
  /// The size of a query in the older versions. IGMPv3 and MLDv2 have the fields below after it.
  std::size_t short_size = is_mld ? 24 : 8;
  Field8 robustness = u8(short_size).bits(0, 3);
  Field8 interval_code = u8(short_size + 1);
  Field16 source_count = u16(short_size + 2);
  OctetView sources = part(short_size + 4);
  // A report of those versions has these in place of a group.
  Field16 record_count = u16(6);
  OctetView records = part(8);
};

/// The newer versions write large times as a flag, three bits of exponent, and a mantissa.
constexpr std::uint32_t decode_time_code(std::uint32_t code, unsigned mantissa_bits) {
  if (code >> (mantissa_bits + 3) == 0) return code;
  const std::uint32_t one = 1U << mantissa_bits;
  return (one | code % one) << ((code >> mantissa_bits & 7) + 3);
}

}  // namespace bloat
