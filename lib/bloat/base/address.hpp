#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bloat {

// Octets are in network order. parse() takes the usual text form and nothing around it.

struct Ipv4Address {
  std::array<std::uint8_t, 4> octets{};

  /// Parts are decimal, even with leading zeros.
  static std::optional<Ipv4Address> parse(std::string_view text);
  auto operator<=>(const Ipv4Address&) const = default;
};

struct Ipv6Address {
  std::array<std::uint8_t, 16> octets{};

  static std::optional<Ipv6Address> parse(std::string_view text);
  auto operator<=>(const Ipv6Address&) const = default;
};

struct MacAddress {
  std::array<std::uint8_t, 6> octets{};

  /// Six hex pairs in either case, between colons or hyphens.
  static std::optional<MacAddress> parse(std::string_view text);
  static constexpr MacAddress broadcast() { return {{0xff, 0xff, 0xff, 0xff, 0xff, 0xff}}; }
  /// True of multicast and broadcast addresses.
  [[nodiscard]] constexpr bool is_group() const { return (octets[0] & 1) != 0; }
  auto operator<=>(const MacAddress&) const = default;
};

/// A TCP or UDP port.
enum class Port : std::uint16_t {};

std::string to_string(const Ipv4Address& address);
std::string to_string(const Ipv6Address& address);
std::string to_string(const MacAddress& address);

}  // namespace bloat
