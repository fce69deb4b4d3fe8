// Addresses of either family, and what is built from them. parse() takes the usual text form and
// nothing around it; to_string() gives it back.
#pragma once

#include <sys/socket.h>

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "bloat/base/address.hpp"
#include "bloat/base/bytes.hpp"

namespace bloat::daemon {

inline constexpr Port default_udp_port{3252};

class IpAddress {
 public:
  IpAddress() = default;  ///< 0.0.0.0
  IpAddress(const Ipv4Address& address) : IpAddress(Bytes(address.octets)) {}
  IpAddress(const Ipv6Address& address) : IpAddress(Bytes(address.octets)) {}
  /// From 4 or 16 octets in network order.
  explicit IpAddress(Bytes octets) : is_v6_(octets.size() == 16) {
    for (std::size_t i = 0; i < size(); ++i) octets_[i] = octets[i];
  }
  static std::optional<IpAddress> parse(std::string_view text);

  [[nodiscard]] bool is_v6() const { return is_v6_; }
  [[nodiscard]] int family() const { return is_v6_ ? AF_INET6 : AF_INET; }
  [[nodiscard]] std::size_t size() const { return is_v6_ ? 16 : 4; }
  [[nodiscard]] unsigned bits() const { return is_v6_ ? 128 : 32; }
  [[nodiscard]] Bytes octets() const { return {octets_.data(), size()}; }
  [[nodiscard]] bool is_unspecified() const { return octets_ == decltype(octets_){}; }
  /// With all but the first `length` bits cleared.
  [[nodiscard]] IpAddress masked(unsigned length) const;
  auto operator<=>(const IpAddress&) const = default;

 private:
  bool is_v6_ = false;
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

/// 192.0.2.1:3252 or [2001:db8::1]:3252. Where there are no ports, as on ipip, the port is 0.
struct SocketAddress {
  IpAddress address;
  Port port{};

  /// From a sockaddr_in or a sockaddr_in6. A mapped IPv4 address becomes a plain one.
  static SocketAddress from_native(const sockaddr& native);
  /// Returns the size of what it wrote.
  socklen_t to_native(sockaddr_storage& native) const;
  auto operator<=>(const SocketAddress&) const = default;
};

/// A host that has yet to be resolved, and its port.
struct HostName {
  std::string name;
  Port port{};

  auto operator<=>(const HostName&) const = default;
};

/// Where a peer is.
using Endpoint = std::variant<MacAddress, SocketAddress, HostName>;

/// A port that is left out is 0. A port alone, as in ":3252", has the address "::".
std::optional<Endpoint> parse_endpoint(std::string_view text);

using bloat::to_string;
std::string to_string(const IpAddress& address);
std::string to_string(const Prefix& prefix);
std::string to_string(const SocketAddress& address);
std::string to_string(const HostName& host);
std::string to_string(const Endpoint& endpoint);

}  // namespace bloat::daemon
