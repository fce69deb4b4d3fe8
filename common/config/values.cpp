#include "common/config/values.hpp"

#include <fmt/core.h>
#include <net/if.h>

#include <algorithm>

#include "bloat/base/text.hpp"
#include "common/text/words.hpp"

namespace bloat {
namespace {

constexpr std::string_view list_separators = ", \t";

/// `names` are in the order of the enumerators.
template <class Enum>
Enum read_choice(const Entry& entry, std::initializer_list<std::string_view> names) {
  const auto found = std::ranges::find(names, lower_case(entry.value));
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  std::string listed;
  for (const std::string_view name : names) listed.append(listed.empty() ? "" : ", ").append(name);
  entry.expected(fmt::format("one of {}; did you mean '{}'?", listed,
                             nearest_name(entry.value, {names.begin(), names.end()})));
}

Port settled_port(const Entry& entry, Port typed, CarrierKind carrier) {
  if (carrier == CarrierKind::udp) return typed == Port{} ? default_udp_port : typed;
  if (typed != Port{}) entry.refuse("ipip has no ports; leave it out, or use the udp carrier");
  return typed;
}

SocketAddress settled_address(const Entry& entry, SocketAddress typed, CarrierKind carrier) {
  typed.port = settled_port(entry, typed.port, carrier);
  if (carrier == CarrierKind::ipip && typed.address.is_v6()) {
    entry.refuse("ipip runs over IPv4 only; use the udp carrier for IPv6");
  }
  return typed;
}

MacAddress read_peer_mac(const Entry& entry) {
  const auto mac = MacAddress::parse(entry.value);
  if (!mac) entry.expected("a MAC like 02:00:00:00:00:02; for a host, set carrier to udp or ipip");
  if (mac->is_group()) entry.expected("the MAC of one host");
  return *mac;
}

bool can_reach(const SocketAddress& local, const SocketAddress& remote) {
  const bool both_families = local.address == Ipv6Address{};
  return both_families || local.address.is_v6() == remote.address.is_v6();
}

std::optional<SocketAddress> parse_local_address(std::string_view text) {
  const auto endpoint = parse_endpoint(parse_decimal(text) ? fmt::format(":{}", text) : text);
  if (!endpoint) return std::nullopt;
  if (const auto* address = std::get_if<SocketAddress>(&*endpoint)) return *address;
  const auto* host = std::get_if<HostName>(&*endpoint);
  if (host == nullptr || host->name != "localhost") return std::nullopt;
  return SocketAddress{Ipv4Address{{127, 0, 0, 1}}, host->port};
}

}  // namespace

bool read_switch(const Entry& entry) {
  const std::string word = lower_case(entry.value);
  if (word == "yes" || word == "true" || word == "on" || word == "1") return true;
  if (word == "no" || word == "false" || word == "off" || word == "0") return false;
  entry.expected("yes or no");
}

unsigned read_number(const Entry& entry, unsigned least, unsigned most) {
  const auto number = parse_decimal(entry.value);
  if (!number || *number < least || *number > most) {
    entry.expected(fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<unsigned>(*number);
}

CarrierKind read_carrier(const Entry& entry) {
  return read_choice<CarrierKind>(entry, {"ethernet", "snap", "ipip", "udp"});
}

Mode read_mode(const Entry& entry) { return read_choice<Mode>(entry, {"tun", "tap"}); }

Framing read_framing(const Entry& entry) {
  return read_choice<Framing>(entry, {"xml", "hessian", "json-b", "json-c"});
}

LogLevel read_log_level(const Entry& entry) {
  return read_choice<LogLevel>(entry, {"error", "warning", "info", "debug"});
}

std::string read_device_name(const Entry& entry) {
  const std::string& name = entry.value;
  // The kernel's own rule, and no '%', which it would replace by a number.
  if (name.size() >= IFNAMSIZ || name.find_first_of("/:% ") != std::string::npos || name == "." ||
      name == ".." || printable(name) != name) {
    entry.expected("a device's name: at most 15 characters, without spaces, '/', ':' or '%'");
  }
  return name;
}

Endpoint read_endpoint(const Entry& entry, const FixedSettings& fixed) {
  if (!is_gateway(fixed.carrier)) return read_peer_mac(entry);
  const auto endpoint = parse_endpoint(entry.value);
  if (const auto* host = endpoint ? std::get_if<HostName>(&*endpoint) : nullptr) {
    return HostName{host->name, settled_port(entry, host->port, fixed.carrier)};
  }
  const auto* address = endpoint ? std::get_if<SocketAddress>(&*endpoint) : nullptr;
  if (address == nullptr || address->address.is_unspecified()) {
    entry.expected(fixed.carrier == CarrierKind::ipip
                       ? "an IPv4 address or a host's name"
                       : "like 192.0.2.2:3252, [2001:db8::2]:3252 or gateway.example:3252");
  }
  if (fixed.listen && !can_reach(*fixed.listen, *address)) {
    entry.refuse(fmt::format("{} cannot be reached from {}; change or leave out 'listen'",
                             to_string(*address), to_string(*fixed.listen)));
  }
  return settled_address(entry, *address, fixed.carrier);
}

SocketAddress read_listen_address(const Entry& entry, CarrierKind carrier) {
  const auto address = parse_local_address(entry.value);
  if (!address) entry.expected("like 192.0.2.1, 192.0.2.1:3252, [2001:db8::1]:3252 or :3252");
  return settled_address(entry, *address, carrier);
}

SocketAddress read_metrics_address(const Entry& entry) {
  // A bare number would open the port to every network without saying so.
  const auto address = parse_decimal(entry.value) ? std::nullopt : parse_local_address(entry.value);
  if (!address || address->port == Port{}) entry.expected("like 127.0.0.1:9325 or [::1]:9325");
  return *address;
}

Prefix ListReader::prefix(const Entry& entry, std::string_view word) {
  if (++count_ > max_configured_prefixes) {
    entry.refuse(fmt::format("more than {} prefixes in all", max_configured_prefixes));
  }
  const auto parsed = Prefix::parse(word);
  if (!parsed) {
    entry.refuse(fmt::format("'{}' is not like 198.51.100.1/24 or 2001:db8::1/64", quotable(word)));
  }
  return *parsed;
}

std::vector<Prefix> ListReader::prefixes(const Entry& entry) {
  std::vector<Prefix> list;
  for (const std::string_view word : split_at_any(entry.value, list_separators)) {
    list.push_back(prefix(entry, word));
  }
  return list;
}

std::vector<Route> ListReader::routes(const Entry& entry) {
  std::vector<Route> list;
  const auto words = split_at_any(entry.value, list_separators);
  for (std::size_t i = 0; i < words.size(); ++i) {
    Route& route = list.emplace_back(Route{prefix(entry, words[i]).network()});
    if (i + 1 == words.size() || !equals_ignoring_case(words[i + 1], "via")) continue;
    i += 2;
    if (i < words.size()) route.via = IpAddress::parse(words[i]);
    if (!route.via || route.via->is_v6() != route.network.address.is_v6()) {
      entry.refuse("'via' needs an address of the same family as the network");
    }
  }
  return list;
}

}  // namespace bloat
