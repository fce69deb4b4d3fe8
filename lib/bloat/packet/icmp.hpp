// ICMP (RFC 792), whose header ICMPv6 (RFC 4443) shares.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

inline constexpr std::size_t icmp_header_size = 8;

namespace icmp_message {
inline constexpr std::uint8_t echo_reply = 0, unreachable = 3, source_quench = 4, redirect = 5,
                              echo_request = 8, router_advertisement = 9, time_exceeded = 11,
                              parameter_problem = 12, timestamp_request = 13, timestamp_reply = 14,
                              mask_request = 17, mask_reply = 18;
}

struct IcmpView : OctetView {
  /// Nothing unless `message` holds a whole header.
  static std::optional<IcmpView> parse(Bytes message) {
    return message.size() < icmp_header_size ? std::nullopt : std::optional(IcmpView{{message}});
  }

  [[nodiscard]] Field8 type() const { return u8(0); }
  [[nodiscard]] Field8 code() const { return u8(1); }
  [[nodiscard]] Field16 checksum() const { return u16(2); }
  /// An echo's data, or the packet that an error quotes.
  [[nodiscard]] OctetView body() const { return part(icmp_header_size); }

  // The meaning of the second word depends on the type.
  [[nodiscard]] Field32 parameter() const { return u32(4); }
  [[nodiscard]] Field16 id() const { return u16(4); }
  [[nodiscard]] Field16 sequence() const { return u16(6); }
  [[nodiscard]] Field16 next_hop_mtu() const { return u16(6); }
  [[nodiscard]] Field8 pointer() const { return u8(4); }
  [[nodiscard]] Field<IpAddress> gateway() const { return ipv4(4); }
};

/// RFC 1256.
struct RouterAdvertisementView : OctetView {
  Field8 count = u8(4);
  Field8 entry_words = u8(5);
  Field16 lifetime = u16(6);

  [[nodiscard]] Field<IpAddress> router(std::size_t index) const { return ipv4(8 + 8 * index); }
  [[nodiscard]] Field32 preference(std::size_t index) const { return u32(12 + 8 * index); }
};

}  // namespace bloat
