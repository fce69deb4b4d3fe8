#include "bloat/base/address.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>

#include <charconv>

namespace bloat {

std::optional<Ipv4Address> Ipv4Address::parse(std::string_view text) {
  Ipv4Address address;
  const char* next = text.data();
  const char* const end = next + text.size();
  for (std::size_t part = 0; part < address.octets.size(); ++part) {
    if (part > 0 && (next == end || *next++ != '.')) return std::nullopt;
    const auto [stop, error] = std::from_chars(next, end, address.octets[part]);
    if (error != std::errc{}) return std::nullopt;
    next = stop;
  }
  return next == end ? std::optional(address) : std::nullopt;
}

std::optional<Ipv6Address> Ipv6Address::parse(std::string_view text) {
  Ipv6Address address;
  if (text.find('\0') != std::string_view::npos) return std::nullopt;
  if (inet_pton(AF_INET6, std::string(text).c_str(), address.octets.data()) != 1) {
    return std::nullopt;
  }
  return address;
}

std::optional<MacAddress> MacAddress::parse(std::string_view text) {
  MacAddress address;
  if (text.size() != 3 * address.octets.size() - 1) return std::nullopt;
  for (std::size_t part = 0; part < address.octets.size(); ++part) {
    const char* const pair = text.data() + 3 * part;
    if (part > 0 && pair[-1] != ':' && pair[-1] != '-') return std::nullopt;
    if (std::from_chars(pair, pair + 2, address.octets[part], 16).ptr != pair + 2) {
      return std::nullopt;
    }
  }
  return address;
}

std::string to_string(const Ipv4Address& address) {
  return fmt::format("{}", fmt::join(address.octets, "."));
}

std::string to_string(const Ipv6Address& address) {
  std::array<char, INET6_ADDRSTRLEN> text{};
  return inet_ntop(AF_INET6, address.octets.data(), text.data(), text.size());
}

std::string to_string(const MacAddress& address) {
  return fmt::format("{:02x}", fmt::join(address.octets, ":"));
}

}  // namespace bloat
