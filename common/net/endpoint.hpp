// Where a socket or a peer is, as people write it.
#pragma once

#include <sys/socket.h>

#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "bloat/base/ip_address.hpp"
#include "common/net/location.hpp"

namespace bloat {

inline constexpr Port default_udp_port{3252};

/// 192.0.2.1:3252 or [2001:db8::1]:3252. Where there are no ports, as on ipip, the port is 0.
struct SocketAddress {
  IpAddress address;
  Port port{};
  std::uint32_t zone = 0;  ///< For a link-local IPv6 address, the index of its device.

  /// From a sockaddr_in or a sockaddr_in6. A mapped IPv4 address becomes a plain one.
  static SocketAddress from_native(const sockaddr& native);
  /// Returns the size of what it wrote.
  socklen_t to_native(sockaddr_storage& native) const;
  auto operator<=>(const SocketAddress&) const = default;
};

template <>
inline constexpr bool is_carrier_address<SocketAddress> = true;

/// A host that has yet to be resolved, and its port. An address with a zone, as in fe80::2%eth1, is
/// one too, since its device may appear later or be created again.
struct HostName {
  std::string name;
  Port port{};

  auto operator<=>(const HostName&) const = default;
};

std::string to_string(const SocketAddress& address);
std::string to_string(const HostName& host);

/// Where a peer is said to be.
using Endpoint = std::variant<Location, HostName>;

/// Reads a MAC, an address or a name. A port that is left out is 0. A port alone, as in ":3252",
/// has the address "::".
std::optional<Endpoint> parse_endpoint(std::string_view text);
std::string to_string(const Endpoint& endpoint);

std::optional<SocketAddress> socket_address_of(const Location& location);
std::optional<SocketAddress> socket_address_of(const Endpoint& endpoint);

/// The address that `host` spells, if it is one with a zone and the zone's device exists.
std::optional<SocketAddress> resolve_zone(const HostName& host);

}  // namespace bloat
