#pragma once

#include <algorithm>

#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// On a TAP link, a LAN behind a peer is reached through the peer's own address.
inline std::optional<IpAddress> gateway_to(const Prefix& network,
                                           std::span<const IpAddress> own_addresses) {
  for (const IpAddress& address : own_addresses) {
    if (address.is_v6() == network.address.is_v6() && !network.contains(address)) return address;
  }
  return std::nullopt;
}

/// All that the host is to send into the tunnel: `configured`, the peers' allowed-ips, and the
/// networks that an introducer has told us of.
inline std::vector<Route> routes_into_tunnel(const FixedSettings& settings,
                                             std::vector<Route> configured, const Peers& peers) {
  // In a bridge, allowed-ips only filter: the bridge's own network holds those addresses.
  if (!settings.bridge.empty() || !settings.port.empty()) return configured;
  for (const Peer* peer : peers.all()) {
    for (const Prefix& network : peer->settings.allowed_ips) {
      configured.push_back({network, gateway_to(network, peer->settings.addresses)});
    }
    for (const Route& route : peer->learned_routes) {
      const auto covers = [&](const Prefix& network) {
        return network.length <= route.network.length && network.contains(route.network.address);
      };
      if (route.via || std::ranges::none_of(peer->settings.allowed_ips, covers))
        configured.push_back(route);
    }
  }
  return configured;
}

}  // namespace bloat::daemon
