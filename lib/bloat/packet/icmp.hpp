// The header that ICMP (RFC 792) and ICMPv6 (RFC 4443) share.
#pragma once

#include <optional>

#include "bloat/base/cursor.hpp"

namespace bloat {

inline constexpr std::size_t icmp_header_size = 8;

struct IcmpView {
  Bytes message;

  /// Nothing unless `message` holds a whole header.
  static std::optional<IcmpView> parse(Bytes message) {
    return message.size() < icmp_header_size ? std::nullopt : std::optional(IcmpView{message});
  }

  [[nodiscard]] std::uint8_t type() const { return message[0]; }
  [[nodiscard]] std::uint8_t code() const { return message[1]; }
  [[nodiscard]] std::uint16_t checksum() const { return load<std::uint16_t>(message, 2); }
  /// The second word, whose meaning depends on the type: an MTU, a pointer, a gateway.
  [[nodiscard]] std::uint32_t parameter() const { return load<std::uint32_t>(message, 4); }
  // In an echo, the halves of that word.
  [[nodiscard]] std::uint16_t id() const { return load<std::uint16_t>(message, 4); }
  [[nodiscard]] std::uint16_t sequence() const { return load<std::uint16_t>(message, 6); }
  /// An echo's data, or the packet that an error quotes.
  [[nodiscard]] Bytes body() const { return message.subspan(icmp_header_size); }
};

}  // namespace bloat
