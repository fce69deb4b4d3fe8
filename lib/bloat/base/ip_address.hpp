// IP addresses of either family, and prefixes. parse() takes the usual text form and nothing around
// it; to_string() gives it back.
#pragma once

#include <sys/socket.h>

#include <cstring>

#include "bloat/base/address.hpp"
#include "bloat/base/bytes.hpp"

namespace bloat {

class IpAddress {
 public:
  IpAddress() = default;  ///< 0.0.0.0
  IpAddress(const Ipv4Address& address) : IpAddress(Bytes(address.octets)) {}
  IpAddress(const Ipv6Address& address) : IpAddress(Bytes(address.octets)) {}
  /// From 4 or 16 octets in network order.
  explicit IpAddress(Bytes octets) : size_(octets.size() == 16 ? 16 : 4) {
    is_v6() ? std::memcpy(octets_.data(), octets.data(), 16)
            : std::memcpy(octets_.data(), octets.data(), 4);
  }
  static std::optional<IpAddress> parse(std::string_view text);

  [[nodiscard]] bool is_v6() const { return size_ == 16; }
  [[nodiscard]] int family() const { return is_v6() ? AF_INET6 : AF_INET; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] unsigned bits() const { return is_v6() ? 128 : 32; }
  [[nodiscard]] Bytes octets() const { return {octets_.data(), size()}; }
  [[nodiscard]] bool is_unspecified() const { return octets_ == decltype(octets_){}; }
  /// Multicast, or IPv4's reserved range, which holds its broadcast address.
  [[nodiscard]] bool is_group() const { return octets_[0] >= (is_v6() ? 0xff : 0xe0); }
  [[nodiscard]] bool is_host() const { return !is_group() && !is_unspecified(); }
  /// In 169.254.0.0/16 or fe80::/10.
  [[nodiscard]] bool is_link_local() const {
    return is_v6() ? octets_[0] == 0xfe && (octets_[1] & 0xc0) == 0x80
                   : octets_[0] == 169 && octets_[1] == 254;
  }
  /// With all but the first `length` bits cleared.
  [[nodiscard]] IpAddress masked(unsigned length) const;
  auto operator<=>(const IpAddress&) const = default;

 private:
  std::uint16_t size_ = 4;  // Two octets, so that a port can follow without padding.
  std::array<std::uint8_t, 16> octets_{};
};

/// 198.51.100.1/24: a network, or an address and the size of its network.
struct Prefix {
  IpAddress address;
  std::uint8_t length = 0;

  /// A bare address is a prefix of full length.
  static std::optional<Prefix> parse(std::string_view text);
  [[nodiscard]] Prefix network() const { return {address.masked(length), length}; }
  [[nodiscard]] bool contains(const IpAddress& other) const {
    return other.masked(length) == address.masked(length);
  }
  auto operator<=>(const Prefix&) const = default;
};

std::string to_string(const IpAddress& address);
std::string to_string(const Prefix& prefix);

}  // namespace bloat
