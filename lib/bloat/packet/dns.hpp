// DNS messages (RFC 1035), which mDNS (RFC 6762) and LLMNR (RFC 4795) also use.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

inline constexpr std::size_t dns_header_size = 12;

namespace dns_type {
inline constexpr std::uint16_t a = 1, ns = 2, cname = 5, soa = 6, ptr = 12, mx = 15, txt = 16,
                               aaaa = 28, srv = 33, dname = 39, opt = 41;
}
namespace dns_flag {
inline constexpr std::uint16_t response = 0x8000, authoritative = 0x400, truncated = 0x200,
                               recursion_desired = 0x100, recursion_available = 0x80,
                               authentic_data = 0x20, checking_disabled = 0x10;
}

/// A name without compression: each label behind its length, without the final zero.
struct DnsName {
  std::array<std::uint8_t, 255> labels;
  std::size_t size = 0;
  std::size_t end = 0;  ///< The offset of what follows the name in its message.
};

/// Nothing if the name at `at` is cut, is too long, or has a pointer that does not lead backwards.
std::optional<DnsName> read_dns_name(Bytes message, std::size_t at);

/// What follows the name in a question, which ends with the class, or in a resource record.
struct DnsRecordView : OctetView {
  static constexpr std::size_t question_size = 4, fixed_size = 10;

  Field16 type = u16(0);
  Field16 record_class = u16(2);
  Field32 ttl = u32(4);
  Field16 data_length = u16(8);
  OctetView data = part(fixed_size, data_length);
};

struct DnsView : OctetView {
  Field16 id = u16(0);
  Field16 flags = u16(2);
  Field16 opcode = flags.bits(11, 4);
  Field16 rcode = flags.bits(0, 4);
  Field16 questions = u16(4);
  Field16 answers = u16(6);
  Field16 authorities = u16(8);
  Field16 additionals = u16(10);
};

}  // namespace bloat
