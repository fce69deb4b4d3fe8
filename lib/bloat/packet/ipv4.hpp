// The IPv4 header (RFC 791).
#pragma once

#include <optional>

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/packet/protocol.hpp"

namespace bloat {

namespace ipv4_field {
inline constexpr std::size_t tos = 1, total_length = 2, id = 4, flags = 6, ttl = 8, protocol = 9,
                             checksum = 10, source = 12, destination = 16;
}

inline constexpr std::uint16_t ipv4_reserved = 0x8000;
inline constexpr std::uint16_t ipv4_dont_fragment = 0x4000;
inline constexpr std::uint16_t ipv4_more_fragments = 0x2000;
inline constexpr std::size_t max_ipv4_size = 65'535;

/// The first four bits of a packet; 0 if it is empty.
constexpr int ip_version(Bytes packet) { return packet.empty() ? 0 : packet[0] >> 4; }

/// What a 16-bit length field holds: as in Linux's BIG TCP, 0 for a size that does not fit.
constexpr std::uint16_t length_field(std::size_t size) { return size > max_ipv4_size ? 0 : size; }

struct Ipv4View {
  Bytes header;  ///< With its options.

  /// Nothing unless `packet` begins with a whole IPv4 header.
  static std::optional<Ipv4View> parse(Bytes packet) {
    if (ip_version(packet) != 4) return std::nullopt;
    const std::size_t size = std::size_t{4} * (packet[0] & 15);
    if (size < ipv4_header_size || size > packet.size()) return std::nullopt;
    return Ipv4View{packet.first(size)};
  }

  [[nodiscard]] std::uint8_t tos() const { return header[ipv4_field::tos]; }
  [[nodiscard]] std::uint16_t total_length() const { return word(ipv4_field::total_length); }
  [[nodiscard]] std::uint16_t id() const { return word(ipv4_field::id); }
  [[nodiscard]] bool reserved_flag() const { return has_flag(ipv4_reserved); }
  [[nodiscard]] bool dont_fragment() const { return has_flag(ipv4_dont_fragment); }
  [[nodiscard]] bool more_fragments() const { return has_flag(ipv4_more_fragments); }
  /// In octets.
  [[nodiscard]] std::uint16_t fragment_offset() const { return word(ipv4_field::flags) << 3; }
  [[nodiscard]] bool is_fragment() const { return more_fragments() || fragment_offset() != 0; }
  [[nodiscard]] std::uint8_t ttl() const { return header[ipv4_field::ttl]; }
  [[nodiscard]] Protocol protocol() const { return Protocol{header[ipv4_field::protocol]}; }
  [[nodiscard]] std::uint16_t checksum() const { return word(ipv4_field::checksum); }
  [[nodiscard]] Ipv4Address source() const { return {load_array<4>(header, ipv4_field::source)}; }
  [[nodiscard]] Ipv4Address destination() const {
    return {load_array<4>(header, ipv4_field::destination)};
  }
  [[nodiscard]] Bytes options() const { return header.subspan(ipv4_header_size); }

 private:
  [[nodiscard]] std::uint16_t word(std::size_t at) const { return load<std::uint16_t>(header, at); }
  [[nodiscard]] bool has_flag(std::uint16_t flag) const {
    return (word(ipv4_field::flags) & flag) != 0;
  }
};

}  // namespace bloat
