// PPP (RFC 1661) and PPPoE (RFC 2516).
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

namespace ppp_protocol {
inline constexpr std::uint16_t ipv4 = 0x21, ipv6 = 0x57, compressed = 0xfd, mpls = 0x281,
                               pap = 0xc023, chap = 0xc223;
}

/// The two ends may agree to leave out the address and control octets, and a protocol's leading 0.
struct PppView : OctetView {
  std::size_t protocol_at = u16(0) == 0xff03 ? 2 : 0;
  std::size_t header_size = protocol_at + (u8(protocol_at).has(1) ? 1 : 2);
  Field32 protocol = unsigned_of(protocol_at, header_size - protocol_at);
};

struct PppoeView : OctetView {
  static constexpr std::size_t header_size = 6;
  static constexpr std::uint8_t session_data = 0;
  static constexpr TlvFormat tag_format{.type_bits = 16, .length_bits = 16};

  Field8 code = u8(1);
  Field16 session = u16(2);
  Field16 length = u16(4);
};

}  // namespace bloat
