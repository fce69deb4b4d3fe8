// The header of IPoXML (RFC 3252, section 7.1).
#pragma once

#include "bloat/vocabulary/ip_options.hpp"

namespace bloat::vocabulary {

/// The largest total.length that the RFC allows.
inline constexpr std::size_t max_total_length = 65'534;

struct TypeOfService {
  static void walk(auto& v, auto& self) {
    v.leaf("tos"_name, required<"precedence">(self.precedence), required<"delay">(self.delay),
           required<"throughput">(self.throughput), required<"relibility">(self.reliability),
           fixed<"reserved", 0>(), implied<"ecn">(self.ecn));
  }

  static TypeOfService from_octet(std::uint8_t octet) {
    return {static_cast<Precedence>(octet >> 5),
            static_cast<Delay>(octet >> 4 & 1),
            static_cast<ServiceLevel>(octet >> 3 & 1),
            static_cast<ServiceLevel>(octet >> 2 & 1),
            {static_cast<std::uint16_t>(octet & 3)}};
  }
  [[nodiscard]] std::uint8_t octet() const {
    return static_cast<int>(precedence) << 5 | static_cast<int>(delay) << 4 |
           static_cast<int>(throughput) << 3 | static_cast<int>(reliability) << 2 | ecn.value;
  }

  Precedence precedence{};
  Delay delay{};
  ServiceLevel throughput{};
  ServiceLevel reliability{};
  UpTo<3> ecn;
};

/// The checksum element of all three headers.
struct ChecksumElement {
  static constexpr auto name = "checksum"_name;
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"value">(self.text), implied<"binary">(self.binary));
  }

  Checksum text;
  /// The packet's own checksum, where computing it again would give another.
  std::optional<std::uint16_t> binary;
};

/// An extension: an 802.1Q or 802.1ad tag.
struct VlanTag {
  static constexpr auto name = "vlan"_name;
  static void walk(auto& v, auto& self) {
    v.leaf(name, required<"type">(self.type), required<"priority">(self.priority),
           required<"dei">(self.drop_eligible), required<"id">(self.id));
  }

  EtherType type{};
  UpTo<7> priority;
  bool drop_eligible = false;
  UpTo<4095> id;
};
using VlanTags = List<VlanTag, 4>;

/// An extension: the Ethernet II frame around the packet, in TAP mode.
struct EthernetElement {
  static constexpr auto name = "ethernet"_name;
  static void walk(auto& v, auto& self) {
    v.parent(
        name, [&] { v.repeat(self.tags); }, required<"destination">(self.destination),
        required<"source">(self.source), implied<"trailer">(self.trailer));
  }

  MacAddress destination;
  MacAddress source;
  std::optional<Hex> trailer;  ///< What follows the packet: padding, as a rule.
  VlanTags tags;
};

// NOLINTNEXTLINE(bugprone-exception-escape): a List throws only past the capacity that both share.
struct IpHeader {
  static constexpr auto root = "ip"_name;
  static constexpr auto name = "header"_name;
  static void walk(auto& v, auto& self) {
    const auto fields = [&] {
      v.leaf("version"_name, required<"value">(Constant<4>()));
      TypeOfService::walk(v, self.tos);
      v.leaf("total.length"_name, required<"value">(self.total_length));
      v.leaf("id"_name, required<"value">(self.id), implied<"binary">(self.binary_id));
      v.leaf("flags"_name, fixed<"reserved", 0>(), required<"df">(self.df),
             required<"mf">(self.mf));
      v.leaf("offset"_name, required<"value">(self.offset));
      v.leaf("ttl"_name, required<"value">(self.ttl));
      v.leaf("protocol"_name, required<"value">(self.protocol));
      ChecksumElement::walk(v, self.checksum);
      v.leaf("source"_name, required<"address">(self.source));
      v.leaf("destination"_name, required<"address">(self.destination));
      walk_options<End>(v, "options"_name, self.options);
      v.maybe(self.ethernet);
      v.leaf("padding"_name, required<"pad">(self.padding));
    };
    v.parent(name, fields, required<"length">(self.words));
  }

  [[nodiscard]] bool is_fragment() const { return mf == MoreFragments::more || offset.value != 0; }

  Length words;
  TypeOfService tos;
  Length total_length;
  std::uint16_t id = 0;
  std::optional<std::uint16_t> binary_id;  ///< In fragments, the packet's own id.
  Fragmenting df{};
  MoreFragments mf{};
  UpTo<8191> offset;  ///< In units of eight octets.
  std::uint8_t ttl = 0;
  Protocol protocol{};
  ChecksumElement checksum;
  Ipv4Address source;
  Ipv4Address destination;
  IpOptions options;
  std::optional<EthernetElement> ethernet;
  Padding padding;
};

}  // namespace bloat::vocabulary
