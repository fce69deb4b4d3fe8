#include "bloat/base/ip_address.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/decimal.hpp"

namespace bloat {

std::optional<IpAddress> IpAddress::parse(std::string_view text) {
  if (const auto address = Ipv4Address::parse(text)) return *address;
  if (const auto address = Ipv6Address::parse(text)) return *address;
  return std::nullopt;
}

IpAddress IpAddress::masked(unsigned length) const {
  IpAddress result = *this;
  for (std::uint8_t& octet : result.octets_) {
    const unsigned kept = std::min(length, 8U);
    octet &= static_cast<std::uint8_t>(0xff00U >> kept);
    length -= kept;
  }
  return result;
}

std::optional<Prefix> Prefix::parse(std::string_view text) {
  const std::size_t slash = text.find('/');
  const auto address = IpAddress::parse(text.substr(0, slash));
  if (!address) return std::nullopt;
  std::optional<std::uint64_t> length = address->bits();
  if (slash != std::string_view::npos) length = parse_decimal(text.substr(slash + 1));
  if (!length || *length > address->bits()) return std::nullopt;
  return Prefix{*address, static_cast<std::uint8_t>(*length)};
}

std::string to_string(const IpAddress& address) {
  const auto text_as = [&](auto typed) {
    std::copy_n(address.octets().begin(), typed.octets.size(), typed.octets.begin());
    return to_string(typed);
  };
  return address.is_v6() ? text_as(Ipv6Address{}) : text_as(Ipv4Address{});
}

std::string to_string(const Prefix& prefix) {
  return fmt::format("{}/{}", to_string(prefix.address), prefix.length);
}

}  // namespace bloat
