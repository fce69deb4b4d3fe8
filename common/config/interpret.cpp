#include "common/config/interpret.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "bloat/codec/encoder.hpp"
#include "common/config/addresses.hpp"

namespace bloat {
namespace {

constexpr unsigned smallest_ipv4_mtu = 68;
constexpr unsigned smallest_ipv6_mtu = 1280;
constexpr unsigned largest_mtu = 65535;
constexpr unsigned largest_tap_mtu = largest_mtu - 14;  // The driver counts the Ethernet header.
constexpr unsigned smallest_link_mtu = min_datagram_size + 100;  // With IPv6, UDP and DTLS headers.

void interpret_carrier(const Section& general, CarrierTypes carriers, FixedSettings& fixed) {
  const Entry* named = general.find("carrier");
  fixed.carrier = named != nullptr ? read_carrier(*named, carriers) : carriers.front();
  const bool gateway = !fixed.carrier->on_link;
  if (const Entry* entry = general.find("listen")) {
    if (!gateway) entry->refuse("only for gateways; set carrier to udp or ipip");
    fixed.listen = fixed.carrier->read_listen(*entry);
  }
  if (const Entry* entry = general.find("link")) {
    if (gateway) entry->refuse("a gateway follows the routing table; leave this out");
    fixed.link = read_device_name(*entry);
    if (fixed.link == fixed.port) {
      entry->refuse("this is also the port; the tunnel must leave by another device");
    }
    if (fixed.link == fixed.interface) entry->refuse("this is the tunnel's own device");
  }
  if (const Entry* entry = general.find("link-mtu")) {
    fixed.link_mtu = read_number(*entry, smallest_link_mtu, largest_mtu);
  }
  if (const Entry* entry = general.find("max-datagram")) {
    fixed.max_datagram = read_number(*entry, min_datagram_size, largest_mtu);
  }
}

/// A port stands in for the TAP device, and keeps its own name and MTU.
void interpret_port(const Section& general, const Entry& port, FixedSettings& fixed) {
  for (const std::string_view key : {"address", "route", "bridge", "interface", "mtu"}) {
    if (const Entry* entry = general.find(key)) {
      entry->refuse("cannot stand beside 'port', which is a bare cable; leave out one of the two");
    }
  }
  if (const Entry* mode = general.find("mode"); mode != nullptr && fixed.mode != Mode::tap) {
    mode->refuse("a port carries Ethernet frames; leave this out, or set it to tap");
  }
  fixed.interface = fixed.port = read_device_name(port);
  fixed.mode = Mode::tap;
}

void interpret_device(const Section& general, FixedSettings& fixed) {
  if (const Entry* entry = general.find("interface")) fixed.interface = read_device_name(*entry);
  if (const Entry* entry = general.find("mode")) fixed.mode = read_mode(*entry);
  if (const Entry* entry = general.find("port")) return interpret_port(general, *entry, fixed);
  const bool tap = fixed.mode == Mode::tap;
  if (const Entry* entry = general.find("mtu")) {
    fixed.mtu = read_number(*entry, smallest_ipv4_mtu, tap ? largest_tap_mtu : largest_mtu);
  }
  if (const Entry* entry = general.find("bridge")) {
    if (!tap) entry->refuse("only a TAP device can join a bridge; set mode to tap");
    fixed.bridge = read_device_name(*entry);
  }
}

std::vector<Prefix> interpret_addresses(const Section& general, unsigned mtu, ListReader& lists) {
  std::vector<Prefix> addresses;
  std::set<IpAddress> seen;
  for (const Entry& entry : general.all("address")) {
    for (const Prefix& prefix : lists.prefixes(entry)) {
      if (prefix.address.is_unspecified()) entry.expected("an address that a device can have");
      if (prefix.address.is_v6() && mtu < smallest_ipv6_mtu) {
        entry.refuse(fmt::format("IPv6 needs an mtu of at least {}", smallest_ipv6_mtu));
      }
      if (!seen.insert(prefix.address).second) {
        entry.refuse(fmt::format("{} is given twice; keep one", to_string(prefix.address)));
      }
      addresses.push_back(prefix);
    }
  }
  return addresses;
}

FixedSettings interpret_fixed(const Section& general, CarrierTypes carriers, ListReader& lists) {
  const auto is_on = [&](std::string_view name) {
    const Entry* entry = general.find(name);
    return entry != nullptr && read_switch(*entry);
  };
  FixedSettings fixed{.strict = is_on("strict"),
                      .verify = !is_on("no-verify"),
                      .offload = !is_on("no-offload"),
                      .relay = is_on("relay"),
                      .link_state = !is_on("no-link-state")};
  interpret_device(general, fixed);
  interpret_carrier(general, carriers, fixed);
  fixed.addresses = interpret_addresses(general, fixed.mtu, lists);
  if (const Entry* entry = general.find("user")) fixed.user = entry->value;
  if (const Entry* entry = general.find("metrics")) fixed.metrics = read_metrics_address(*entry);
  return fixed;
}

std::vector<Route> interpret_routes(const Section& general, ListReader& lists) {
  std::vector<Route> routes;
  std::set<Route> seen;
  for (const Entry& entry : general.all("route")) {
    for (const Route& route : lists.routes(entry)) {
      if (seen.insert(route).second) routes.push_back(route);
    }
  }
  return routes;
}

std::optional<TraceSettings> interpret_trace(const Section& general) {
  constexpr std::uint64_t megabyte = 1'000'000;
  TraceSettings trace;
  if (const Entry* entry = general.find("trace-size")) {
    trace.file_size = read_number(*entry, 1, 1'000'000) * megabyte;
  }
  if (const Entry* entry = general.find("trace-files")) {
    trace.file_count = read_number(*entry, 1, 1000);
  }
  const Entry* path = general.find("trace");
  if (path == nullptr) return std::nullopt;
  trace.path = path->value;
  return trace;
}

/// A hub needs `require-keys` to be keyed before it has any peer.
bool interpret_keyed(const Section& general, const Settings& settings) {
  const std::vector<PeerSettings>& peers = settings.reloadable.peers;
  const bool has_keys = !peers.empty() && peers.front().key;
  const Entry* required = general.find("require-keys");
  if (required == nullptr || !read_switch(*required)) return has_keys;
  if (!settings.fixed.carrier->takes_keys) required->refuse("keys need the carrier to be udp");
  if (!peers.empty() && !has_keys) {
    required->refuse(fmt::format("peer {} has no key-file", peers.front().name));
  }
  return true;
}

std::optional<SocketAddress> interpret_listen_tcp(const Section& general,
                                                  const FixedSettings& fixed) {
  const Entry* entry = general.find("listen-tcp");
  if (entry == nullptr || parse_switch(entry->value) == false) return std::nullopt;
  if (!fixed.keyed) entry->refuse("only with keys; give each peer a key-file");
  const SocketAddress udp = fixed.listen.value_or(SocketAddress{Ipv6Address{}, default_udp_port});
  return parse_switch(entry->value) ? udp : read_local_address(*entry, udp.port);
}

// What is missing is reported last, as a wrong value elsewhere is often the reason.
void check_is_complete(const Settings& settings) {
  const CarrierType& carrier = *settings.fixed.carrier;
  if (carrier.on_link && settings.fixed.link.empty()) {
    throw ConfigError(
        {"no link is named; give one, as in --link eth0 or 'link = eth0', or set "
         "carrier to udp or ipip (see 'bloatd --help')"});
  }
  if (settings.fixed.relay && carrier.on_link && settings.reloadable.peers.empty()) {
    throw ConfigError({"relay needs [peer.NAME] sections; peers that are learned hear each other"});
  }
  if (!carrier.on_link && !settings.fixed.keyed && settings.reloadable.peers.empty()) {
    throw ConfigError(
        {fmt::format("the {} carrier needs a peer; give --peer ADDRESS, "
                     "'peer = ADDRESS' or a [peer.NAME] section",
                     carrier.name)});
  }
}

}  // namespace

FramingPolicy interpret_framing(const Section& section, const FixedSettings& fixed,
                                FramingPolicy fallback) {
  const Entry* entry = section.find("framing");
  if (entry == nullptr) return fallback;
  const FramingPolicy framing = read_framing(*entry);
  if (fixed.strict && framing != Framing::xml) {
    entry->refuse("strict allows only xml, as the RFC does; leave out one of the two");
  }
  return framing;
}

bool interpret_repair(const Section& section, const FixedSettings& fixed, bool fallback) {
  const Entry* entry = section.find("repair");
  if (entry == nullptr) return fallback;
  const bool repair = read_switch(*entry);
  if (repair && fixed.strict) {
    entry->refuse("strict allows only what the RFC has; leave out one of the two");
  }
  return repair;
}

Settings interpret(const ConfigFile& config, CarrierTypes carriers, const KeySource& keys) {
  const Section& general = config.general;
  ListReader lists;
  Settings settings{.fixed = interpret_fixed(general, carriers, lists)};
  ReloadableSettings& reloadable = settings.reloadable;
  reloadable.framing = interpret_framing(general, settings.fixed, Framing::xml);
  reloadable.repair = interpret_repair(general, settings.fixed, false);
  reloadable.routes = interpret_routes(general, lists);
  reloadable.trace = interpret_trace(general);
  if (const Entry* entry = general.find("log-level")) reloadable.log_level = read_log_level(*entry);
  reloadable.peers = interpret_peers(config, settings.fixed, keys, lists);
  settings.fixed.keyed = interpret_keyed(general, settings);
  settings.fixed.listen_tcp = interpret_listen_tcp(general, settings.fixed);
  check_is_complete(settings);
  return settings;
}

}  // namespace bloat
