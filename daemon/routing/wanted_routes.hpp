#pragma once

#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// On a TAP link, a LAN behind a peer is reached through the peer's own address.
inline std::optional<IpAddress> next_hop(const PeerSettings& peer, const Prefix& network) {
  for (const IpAddress& address : peer.addresses) {
    if (address.is_v6() == network.address.is_v6() && !network.contains(address)) return address;
  }
  return std::nullopt;
}

/// All that the host is to send into the tunnel: `configured`, and the peers' allowed-ips.
inline std::vector<Route> routes_into_tunnel(const FixedSettings& settings,
                                             std::vector<Route> configured, const Peers& peers) {
  // In a bridge, allowed-ips only filter: the bridge's own network holds those addresses.
  if (!settings.bridge.empty() || !settings.port.empty()) return configured;
  for (const Peer* peer : peers.all()) {
    for (const Prefix& network : peer->settings.allowed_ips) {
      configured.push_back({network, next_hop(peer->settings, network)});
    }
  }
  return configured;
}

}  // namespace bloat::daemon
