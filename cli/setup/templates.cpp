#include "cli/setup/templates.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/setup/address_plan.hpp"

namespace bloat::cli {
namespace {

/// A line for a key, or none if it has no value.
std::string setting(std::string_view key, std::string_view value) {
  return value.empty() ? "" : fmt::format("{} = {}\n", key, value);
}

/// Where the key has no value, the line is a comment that shows one.
std::string setting_or_example(std::string_view key, std::string_view value,
                               std::string_view example) {
  return value.empty() ? "#" + setting(key, example) : setting(key, value);
}

/// On a switch no peer has a range of addresses, so the hub's LANs are routed through its address.
std::string routes_through_hub(const HubDescription& hub) {
  std::string lines;
  for (const Prefix& network : hub.networks) {
    const auto own = std::ranges::find(hub.addresses, network.address.is_v6(),
                                       [](const Prefix& each) { return each.address.is_v6(); });
    if (own == hub.addresses.end()) continue;
    lines += fmt::format("route = {} via {}\n", to_string(network), to_string(own->address));
  }
  return lines;
}

std::vector<Prefix> host_prefixes(std::vector<Prefix> addresses) {
  for (Prefix& address : addresses) address = host_prefix(address.address);
  return addresses;
}

/// The hub's own addresses stand apart, so that `bloat doctor` knows whom to ping.
std::vector<Prefix> reached_through_hub(const HubDescription& hub) {
  std::vector<Prefix> networks = host_prefixes(hub.addresses);
  for (const Prefix& address : hub.addresses) networks.push_back(address.network());
  networks.insert(networks.end(), hub.networks.begin(), hub.networks.end());
  return networks;
}

}  // namespace

std::string hub_configuration(const HubDescription& hub, std::string_view interface) {
  return fmt::format(
      R"(# The hub of a lab, made by `bloat init`. Edit it freely: bloatd.conf(5) lists the keys.
# `bloat invite` and `bloat revoke` add and remove sections at the end, and keep the rest.
version = 1
interface = {}
mode = {}
# The hub's address. Sites get the free ones of its subnet.
{}
carrier = udp
# The firewall must let this port in, for UDP and for TCP.
listen = :{}
# Sites whose UDP is blocked come by WebSocket, to the same port.
listen-tcp = yes
# Admit only peers that have a key, and run even with none.
require-keys = yes
# Pass packets between sites that have no direct path.
relay = yes
# XML while traffic is light, and dense frames while it is heavy.
framing = auto

# What invitations tell a site: where this hub is, the URL of a reverse proxy
# in front of its TCP port, and the LANs behind it.
invite-endpoint = {}
{}{})",
      interface, to_string(hub.mode), setting("address", list_of(hub.addresses)),
      static_cast<unsigned>(port_of(hub.endpoint)), to_string(hub.endpoint),
      setting_or_example("invite-websocket", hub.websocket_url, "wss://hub.example/bloat"),
      setting_or_example("invite-networks", list_of(hub.networks), "203.0.113.0/24"));
}

std::string site_section(const Invitation& invitation, std::string_view key_file) {
  const std::vector<Prefix> own = host_prefixes(invitation.addresses);
  std::vector<Prefix> allowed = own;
  allowed.insert(allowed.end(), invitation.networks.begin(), invitation.networks.end());

  std::string section = fmt::format("[peer.{}]\nkey-file = {}\n", invitation.site, key_file);
  const bool tap = invitation.hub.mode == Mode::tap;
  if (tap) section += setting("site-address", list_of(own));
  // A switch passes whatever stations sit behind a site, unless that site is a router.
  if (!tap || !invitation.networks.empty()) section += setting("allowed-ips", list_of(allowed));
  return section;
}

std::string site_configuration(const Invitation& invitation, std::string_view interface,
                               std::string_view key_file, std::string_view proxy) {
  const HubDescription& hub = invitation.hub;
  const bool tap = hub.mode == Mode::tap;
  const std::string lans = invitation.networks.empty()
                               ? ""
                               : "# The LANs behind this host, for which it must forward. Only "
                                 "`bloat doctor` reads this.\n" +
                                     setting("invite-networks", list_of(invitation.networks));
  std::string text = fmt::format(
      R"(# The site "{}" of a lab, made by `bloat join`. Edit it freely: bloatd.conf(5) lists the keys.
version = 1
interface = {}
mode = {}
{}{}{}{}
carrier = udp
# A site calls the hub, so any port will do.
listen = any
# XML while traffic is light, and dense frames while it is heavy.
framing = auto

[peer.hub]
endpoint = {}
key-file = {}
{}# Trust the hub to introduce other sites, and to name the LANs behind them.
introducer = yes
)",
      invitation.site, interface, to_string(hub.mode),
      setting("address", list_of(invitation.addresses)),
      hub.mtu == FixedSettings().mtu ? "" : setting("mtu", std::to_string(hub.mtu)),
      tap ? routes_through_hub(hub) : "", lans, to_string(hub.endpoint), key_file,
      tap ? setting("site-address", list_of(host_prefixes(hub.addresses)))
          : setting("allowed-ips", list_of(reached_through_hub(hub))));
  if (hub.takes_websocket) {
    text += "# Where UDP is blocked, reach the hub over TCP.\n" +
            setting("websocket", hub.websocket_url.empty() ? "yes" : hub.websocket_url) +
            setting_or_example("proxy", proxy, "http://proxy.example:3128");
  }
  return text;
}

}  // namespace bloat::cli
