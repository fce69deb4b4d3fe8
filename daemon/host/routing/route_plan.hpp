#pragma once

#include <set>

#include "daemon/host/routing/routing_inputs.hpp"

namespace bloat::daemon {

/// A route of the host's to a network that the tunnel claims, and what becomes of it.
struct Clash {
  enum class Outcome : std::uint8_t {
    tunnel_wins,
    lan_stays,
    lan_stays_as_usual,  ///< The tunnel is a full one, so that is expected.
    route_stays,
    shared,        ///< It is another daemon's, and the lower slot wins.
    earlier_rule,  ///< A rule ahead of the daemon's leads to it.
  };

  Outcome outcome{};
  Prefix network;
  LinkIndex link{};

  auto operator<=>(const Clash&) const = default;
};

struct RoutingPlan {
  /// All the daemon's routes, in an order in which they can be added without a gap or a leak.
  std::vector<TableRoute> routes;
  /// The networks for which the tunnel table is asked before the main table.
  NetworkSet claims;
  /// Whether the daemon's own packets need a way around the tunnel's routes in the main table.
  bool bypasses = false;
  /// The daemons whose tunnels carry ours, and whose packets must therefore stay out of ours.
  std::set<Slot> outer_tunnels;
  std::set<Clash> clashes;
};

RoutingPlan plan_routing(const RoutingInputs& inputs);

}  // namespace bloat::daemon
