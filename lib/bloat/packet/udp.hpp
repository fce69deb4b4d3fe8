// The UDP header (RFC 768).
#pragma once

#include <optional>

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/packet/protocol.hpp"

namespace bloat {

namespace udp_field {
inline constexpr std::size_t length = 4, checksum = 6;
}

struct UdpView {
  Bytes datagram;

  /// Nothing unless `datagram` holds a whole header.
  static std::optional<UdpView> parse(Bytes datagram) {
    return datagram.size() < udp_header_size ? std::nullopt : std::optional(UdpView{datagram});
  }

  [[nodiscard]] Port source() const { return Port{load<std::uint16_t>(datagram, 0)}; }
  [[nodiscard]] Port destination() const { return Port{load<std::uint16_t>(datagram, 2)}; }
  [[nodiscard]] std::uint16_t length() const {
    return load<std::uint16_t>(datagram, udp_field::length);
  }
  [[nodiscard]] std::uint16_t checksum() const {
    return load<std::uint16_t>(datagram, udp_field::checksum);
  }
  /// All that follows the header, whatever length() says.
  [[nodiscard]] Bytes payload() const { return datagram.subspan(udp_header_size); }
};

}  // namespace bloat
