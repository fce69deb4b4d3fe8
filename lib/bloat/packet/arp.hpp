// ARP (RFC 826), with its reverse and inverse forms.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct ArpView : OctetView {
  static constexpr std::uint16_t request = 1, reply = 2;
  enum class Party : std::uint8_t { sender, target };

  /// Nothing unless `octets` begin with a whole message about IPv4 addresses.
  static std::optional<ArpView> parse(Bytes octets) {
    const ArpView arp{{octets}};
    return arp.address_of(Party::target).is_present ? std::optional(arp) : std::nullopt;
  }

  [[nodiscard]] Field16 hardware_type() const { return u16(0); }
  [[nodiscard]] Field16 protocol_type() const { return u16(2); }
  [[nodiscard]] Field16 operation() const { return u16(6); }
  [[nodiscard]] Field<Bytes> hardware_of(Party party) const {
    return exactly(start_of(party), u8(4));
  }
  /// Absent unless protocol addresses have four octets.
  [[nodiscard]] Field<IpAddress> address_of(Party party) const {
    return u8(5) == sizeof(Ipv4Address) ? ipv4(start_of(party) + u8(4)) : Field<IpAddress>();
  }
  [[nodiscard]] IpAddress sender() const { return address_of(Party::sender); }
  [[nodiscard]] IpAddress target() const { return address_of(Party::target); }

 private:
  [[nodiscard]] std::size_t start_of(Party party) const {
    return party == Party::sender ? 8 : 8 + u8(4) + u8(5);
  }
};

}  // namespace bloat
