// Where two sites look for each other.
#pragma once

#include <span>

#include "daemon/mesh/messages.hpp"

namespace bloat::daemon {

/// Our own addresses to offer. `own` are the host's, and `listening` is where our socket is bound.
inline std::vector<SocketAddress> offered_addresses(std::span<const Prefix> own,
                                                    const SocketAddress& listening) {
  std::vector<SocketAddress> offered;
  const IpAddress& bound = listening.address;
  for (const Prefix& each : own) {
    const bool is_served =
        bound.is_unspecified() ? bound.is_v6() || !each.address.is_v6() : bound == each.address;
    if (is_served && !each.address.is_link_local())
      offered.push_back({each.address, listening.port});
  }
  offered.resize(std::min(offered.size(), max_candidates - 1));
  return offered;
}

inline bool is_behind_other_nat(const Introduction& site) {
  return site.outside && !site.outside->address.is_v6() && !site.behind_same_nat &&
         std::ranges::count(site.local, *site.outside) == 0;
}

/// The places to probe, the nearest first. What a site says of itself is probed only where it could
/// be true: on a network of our own, or behind our own NAT.
inline std::vector<Location> candidates_for(const Introduction& site, std::span<const Prefix> own) {
  std::vector<Location> candidates;
  for (const SocketAddress& local : site.local) {
    const auto holds = [&](const Prefix& network) { return network.contains(local.address); };
    const bool is_ours = std::ranges::count(own, local.address, &Prefix::address) > 0;
    if (!is_ours && (site.behind_same_nat || std::ranges::any_of(own, holds))) {
      candidates.emplace_back(local);
    }
  }
  std::erase(candidates, Location(site.outside.value_or(SocketAddress{})));
  if (site.outside) candidates.emplace_back(*site.outside);
  return candidates;
}

}  // namespace bloat::daemon
