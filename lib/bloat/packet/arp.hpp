// ARP (RFC 826).
#pragma once

#include <optional>

#include "bloat/base/cursor.hpp"
#include "bloat/base/ip_address.hpp"
#include "bloat/packet/protocol.hpp"

namespace bloat {

/// A message about IPv4 addresses, on any kind of hardware.
struct ArpView {
  static constexpr std::size_t fixed_size = 8;
  static constexpr std::uint16_t request = 1, reply = 2;

  Bytes message;  ///< Without padding.

  /// Nothing unless `octets` begin with a whole message whose protocol addresses have four octets.
  static std::optional<ArpView> parse(Bytes octets) {
    if (octets.size() < fixed_size || octets[5] != sizeof(Ipv4Address)) return std::nullopt;
    const std::size_t size = fixed_size + 2 * (octets[4] + sizeof(Ipv4Address));
    return size > octets.size() ? std::nullopt : std::optional(ArpView{octets.first(size)});
  }

  [[nodiscard]] std::uint16_t operation() const { return load<std::uint16_t>(message, 6); }
  [[nodiscard]] Bytes sender_hardware() const { return party(0).first(message[4]); }
  [[nodiscard]] IpAddress sender() const { return IpAddress(party(0).last(sizeof(Ipv4Address))); }
  [[nodiscard]] Bytes target_hardware() const { return party(1).first(message[4]); }
  [[nodiscard]] IpAddress target() const { return IpAddress(party(1).last(sizeof(Ipv4Address))); }

 private:
  /// The hardware address and the protocol address of the sender (0) or the target (1).
  [[nodiscard]] Bytes party(std::size_t index) const {
    const std::size_t size = message[4] + sizeof(Ipv4Address);
    return message.subspan(fixed_size + index * size, size);
  }
};

}  // namespace bloat
