#pragma once

#include <span>
#include <vector>

#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// `configured`, and those of the peers' allowed-ips. A route to everywhere waits until its peer's
/// place is known: it would swallow the lookup of the peer's name, or the answer to its call.
std::vector<Route> wanted_routes(const FixedSettings& settings, std::span<const Route> configured,
                                 const Peers& peers);

/// The routes to install, in order, so that the tunnel gets `wanted` but never the packets that
/// carry it.
struct RoutePlan {
  struct Hole {
    Prefix in;
    Prefix left_out;
    auto operator<=>(const Hole&) const = default;
  };

  std::vector<Route> routes;
  std::vector<Hole> holes;
};

/// A route that covers one of `endpoints` is replaced by routes to all that lies around it. If the
/// endpoint is on a narrower one of the `attached` networks, the whole of that is left out.
RoutePlan plan_routes(std::span<const Route> wanted, std::vector<IpAddress> endpoints,
                      std::span<const Prefix> attached);

}  // namespace bloat::daemon
