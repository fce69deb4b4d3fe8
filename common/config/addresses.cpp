#include "common/config/addresses.hpp"

#include <fmt/core.h>

#include "common/text/words.hpp"

namespace bloat {
namespace {

bool can_reach(const SocketAddress& local, const SocketAddress& remote) {
  const bool both_families = local.address == Ipv6Address{};
  return both_families || local.address.is_v6() == remote.address.is_v6();
}

std::optional<SocketAddress> parse_local_address(std::string_view text) {
  const auto endpoint = parse_endpoint(parse_decimal(text) ? fmt::format(":{}", text) : text);
  if (!endpoint) return std::nullopt;
  const auto* host = std::get_if<HostName>(&*endpoint);
  if (host == nullptr) return socket_address_of(*endpoint);
  if (host->name == "localhost") return SocketAddress{Ipv4Address{{127, 0, 0, 1}}, host->port};
  return resolve_zone(*host);
}

}  // namespace

Endpoint read_host(const Entry& entry, const FixedSettings& fixed, Port default_port,
                   std::string_view example) {
  const auto endpoint = parse_endpoint(entry.value);
  if (const auto* host = endpoint ? std::get_if<HostName>(&*endpoint) : nullptr) {
    return HostName{host->name, host->port == Port{} ? default_port : host->port};
  }
  auto address = endpoint ? socket_address_of(*endpoint) : std::nullopt;
  if (!address || address->address.is_unspecified()) entry.expected(example);
  if (fixed.listen && !can_reach(*fixed.listen, *address)) {
    entry.refuse(fmt::format("{} cannot be reached from {}; change or leave out 'listen'",
                             to_string(*address), to_string(*fixed.listen)));
  }
  if (address->port == Port{}) address->port = default_port;
  return Location(*address);
}

SocketAddress read_local_address(const Entry& entry, Port default_port) {
  auto address = parse_local_address(entry.value);
  if (!address) {
    entry.expected(entry.value.find('%') != std::string::npos
                       ? "like [fe80::1%eth0]:3252, with a device that exists"
                       : "like 192.0.2.1, 192.0.2.1:3252, [2001:db8::1]:3252 or :3252");
  }
  if (address->port == Port{}) address->port = default_port;
  return *address;
}

SocketAddress read_metrics_address(const Entry& entry) {
  // A bare number would open the port to every network without saying so.
  const auto address = parse_decimal(entry.value) ? std::nullopt : parse_local_address(entry.value);
  if (!address || address->port == Port{}) entry.expected("like 127.0.0.1:9325 or [::1]:9325");
  return *address;
}

Endpoint read_udp_endpoint(const Entry& entry, const FixedSettings& fixed) {
  return read_host(entry, fixed, default_udp_port,
                   "like 192.0.2.2:3252, [2001:db8::2]:3252 or gateway.example:3252");
}

SocketAddress read_udp_listen(const Entry& entry) {
  if (lower_case(entry.value) == "any") return {Ipv6Address{}};  // The kernel picks the port.
  return read_local_address(entry, default_udp_port);
}

}  // namespace bloat
