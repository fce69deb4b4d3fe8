// The IPv6 header and its extension headers (RFC 8200).
#pragma once

#include "bloat/packet/ipv4.hpp"

namespace bloat {

namespace ipv6_field {
inline constexpr std::size_t payload_length = 4, next_header = 6, hop_limit = 7, source = 8,
                             destination = 24;
}

struct Ipv6View {
  Bytes header;  ///< The fixed 40 octets.

  /// Nothing unless `packet` begins with a whole IPv6 header.
  static std::optional<Ipv6View> parse(Bytes packet) {
    if (ip_version(packet) != 6 || packet.size() < ipv6_header_size) return std::nullopt;
    return Ipv6View{packet.first(ipv6_header_size)};
  }

  [[nodiscard]] std::uint8_t traffic_class() const { return load<std::uint16_t>(header, 0) >> 4; }
  [[nodiscard]] std::uint32_t flow_label() const {
    return load<std::uint32_t>(header, 0) & 0xfffff;
  }
  [[nodiscard]] std::uint16_t payload_length() const {
    return load<std::uint16_t>(header, ipv6_field::payload_length);
  }
  [[nodiscard]] Protocol next_header() const { return Protocol{header[ipv6_field::next_header]}; }
  [[nodiscard]] std::uint8_t hop_limit() const { return header[ipv6_field::hop_limit]; }
  [[nodiscard]] Ipv6Address source() const { return {load_array<16>(header, ipv6_field::source)}; }
  [[nodiscard]] Ipv6Address destination() const {
    return {load_array<16>(header, ipv6_field::destination)};
  }
};

/// A hop-by-hop, routing, fragment or destination options header.
struct Ipv6ExtensionView {
  Protocol type{};
  Bytes header;

  /// Nothing unless `type` is one of those four, and `octets` begin with a whole header.
  static std::optional<Ipv6ExtensionView> parse(Protocol type, Bytes octets) {
    constexpr std::size_t unit = 8;
    if (!is_ipv6_extension(type) || octets.size() < unit) return std::nullopt;
    const std::size_t size = type == Protocol::fragment ? unit : unit * (octets[1] + 1);
    if (size > octets.size()) return std::nullopt;
    return Ipv6ExtensionView{type, octets.first(size)};
  }

  [[nodiscard]] Protocol next_header() const { return Protocol{header[0]}; }

  // These three are fields of a fragment header.
  [[nodiscard]] std::uint16_t fragment_offset() const {
    return load<std::uint16_t>(header, 2) & 0xfff8;
  }
  [[nodiscard]] bool more_fragments() const { return (header[3] & 1) != 0; }
  [[nodiscard]] std::uint32_t fragment_id() const { return load<std::uint32_t>(header, 4); }
};

}  // namespace bloat
