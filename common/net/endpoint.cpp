#include "common/net/endpoint.hpp"

#include <fmt/core.h>
#include <net/if.h>
#include <netinet/in.h>

#include <algorithm>
#include <cstring>

#include "common/text/words.hpp"

namespace bloat {
namespace {

bool is_host_name(std::string_view text) {
  if (text.ends_with('.')) text.remove_suffix(1);
  // The resolver would take "192.0.2" for an address, and it is more likely a slip.
  const std::string_view last_label = text.substr(text.rfind('.') + 1);
  const bool numeric = last_label.find_first_not_of("0123456789") == std::string_view::npos;
  return is_plain_name(text, 253) && !numeric && text.front() != '.' && text.front() != '-' &&
         text.find("..") == std::string_view::npos;
}

bool has_zone(std::string_view text) {
  const std::size_t mark = text.find('%');
  return mark != std::string_view::npos && Ipv6Address::parse(text.substr(0, mark)) &&
         is_plain_name(text.substr(mark + 1), IFNAMSIZ - 1);
}

std::string zone_suffix(std::uint32_t zone) {
  if (zone == 0) return {};
  std::array<char, IF_NAMESIZE> name{};
  return if_indextoname(zone, name.data()) != nullptr ? fmt::format("%{}", name.data())
                                                      : fmt::format("%{}", zone);
}

std::optional<Endpoint> endpoint_at(std::string_view host, Port port) {
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
    if (has_zone(host)) return HostName{std::string(host), port};
    const auto address = Ipv6Address::parse(host);
    if (!address) return std::nullopt;
    return SocketAddress{*address, port};
  }
  if (const auto address = Ipv4Address::parse(host)) return SocketAddress{*address, port};
  if (is_host_name(host)) return HostName{lower_case(host), port};
  return std::nullopt;
}

std::string with_port(std::string host, Port port) {
  if (port == Port{}) return host;
  if (host.find(':') != std::string::npos) host = "[" + host + "]";
  return fmt::format("{}:{}", host, static_cast<int>(port));
}

}  // namespace

SocketAddress SocketAddress::from_native(const sockaddr& native) {
  if (native.sa_family == AF_INET) {
    const auto& v4 = reinterpret_cast<const sockaddr_in&>(native);
    const Bytes octets(reinterpret_cast<const std::uint8_t*>(&v4.sin_addr), 4);
    return {IpAddress(octets), Port{ntohs(v4.sin_port)}};
  }
  const auto& v6 = reinterpret_cast<const sockaddr_in6&>(native);
  const Bytes octets(v6.sin6_addr.s6_addr);
  return {IpAddress(IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr) ? octets.last(4) : octets),
          Port{ntohs(v6.sin6_port)}, v6.sin6_scope_id};
}

socklen_t SocketAddress::to_native(sockaddr_storage& native) const {
  const std::uint16_t network_port = htons(static_cast<std::uint16_t>(port));
  if (address.is_v6()) {
    sockaddr_in6 v6{.sin6_family = AF_INET6, .sin6_port = network_port, .sin6_scope_id = zone};
    std::memcpy(&v6.sin6_addr, address.octets().data(), sizeof v6.sin6_addr);
    std::memcpy(&native, &v6, sizeof v6);
    return sizeof v6;
  }
  sockaddr_in v4{.sin_family = AF_INET, .sin_port = network_port};
  std::memcpy(&v4.sin_addr, address.octets().data(), sizeof v4.sin_addr);
  std::memcpy(&native, &v4, sizeof v4);
  return sizeof v4;
}

std::optional<Endpoint> parse_endpoint(std::string_view text) {
  if (const auto mac = MacAddress::parse(text)) return *mac;
  if (const auto address = Ipv6Address::parse(text)) return SocketAddress{*address};
  if (has_zone(text)) return HostName{std::string(text)};
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos || text.ends_with(']')) return endpoint_at(text, Port{});

  const auto number = parse_decimal(text.substr(colon + 1));
  if (!number || *number == 0 || *number > 65535) return std::nullopt;
  const auto port = static_cast<Port>(*number);
  if (colon == 0) return SocketAddress{Ipv6Address{}, port};
  return endpoint_at(text.substr(0, colon), port);
}

std::string to_string(const SocketAddress& address) {
  return with_port(to_string(address.address) + zone_suffix(address.zone), address.port);
}

std::string to_string(const HostName& host) { return with_port(host.name, host.port); }

std::string to_string(const Endpoint& endpoint) {
  return std::visit([](const auto& place) { return to_string(place); }, endpoint);
}

std::optional<SocketAddress> socket_address_of(const Location& location) {
  return location.is<SocketAddress>() ? std::optional(location.as<SocketAddress>()) : std::nullopt;
}

std::optional<SocketAddress> socket_address_of(const Endpoint& endpoint) {
  const auto* location = std::get_if<Location>(&endpoint);
  return location != nullptr ? socket_address_of(*location) : std::nullopt;
}

std::optional<SocketAddress> resolve_zone(const HostName& host) {
  const std::size_t mark = host.name.find('%');
  if (mark == std::string::npos) return std::nullopt;
  const auto address = Ipv6Address::parse(std::string_view(host.name).substr(0, mark));
  const std::string device = host.name.substr(mark + 1);
  const auto zone =
      static_cast<std::uint32_t>(parse_decimal(device).value_or(if_nametoindex(device.c_str())));
  if (!address || zone == 0) return std::nullopt;
  return SocketAddress{*address, host.port, IpAddress(*address).is_link_local() ? zone : 0};
}

}  // namespace bloat
