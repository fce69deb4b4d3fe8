// BGP-4 (RFC 4271) and its multiprotocol extensions (RFC 4760).
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

struct BgpView : OctetView {
  static constexpr std::size_t marker_size = 16, header_size = 19;
  static constexpr std::uint8_t open = 1, update = 2, notification = 3, route_refresh = 5;

  Field16 length = u16(marker_size);
  Field8 type = u8(18);
  OctetView body = part(0, length).part(header_size);

  /// Whether a message begins here, as far as its marker is there.
  [[nodiscard]] bool has_marker() const {
    return std::ranges::all_of(part(0, marker_size).octets, [](int bits) { return bits == 0xff; });
  }
};

struct BgpOpenView : OctetView {
  /// The format of both the parameters and the capabilities inside them.
  static constexpr TlvFormat parameter_format{};
  static constexpr std::uint8_t capabilities = 2;
  static constexpr std::uint8_t multiprotocol = 1, four_octet_as = 65;

  Field8 version = u8(0);
  Field16 as = u16(1);
  Field16 hold_time = u16(3);
  Field<IpAddress> router_id = ipv4(5);
  OctetView parameters = part(10, u8(9));
};

struct BgpUpdateView : OctetView {
  OctetView withdrawn = part(2, u16(0));
  OctetView rest = part(2 + u16(0));
  OctetView attributes = rest.part(2, rest.u16(0));
  OctetView announced = rest.part(2 + rest.u16(0));
};

struct BgpAttributeView : OctetView {
  static constexpr std::uint8_t origin = 1, as_path = 2, next_hop = 3, med = 4,
                                local_preference = 5, communities = 8, reachable = 14,
                                unreachable = 15, as4_path = 17;

  Field8 flags = u8(0);
  Field8 type = u8(1);
  std::size_t header_size = flags.has(0x10) ? 4 : 3;
  std::size_t length = header_size + unsigned_of(2, header_size - 2);
  OctetView value = part(0, length).part(header_size);
};

}  // namespace bloat
