// What the plans for routes and rules are made from. docs/routing.md explains the scheme.
#pragma once

#include <map>

#include "common/config/settings.hpp"
#include "daemon/host/routing/network_set.hpp"
#include "daemon/host/slot.hpp"

namespace bloat::daemon {

/// What the daemon asks of the host's routing.
struct RoutingRequest {
  /// The tunnel device, or its bridge. None while that is missing.
  LinkIndex link{};
  std::vector<Route> routes;
  std::vector<IpAddress> peers;
};

/// The metrics in the daemon's own tables, where the lowest for a network wins.
namespace route_rank {
inline constexpr std::uint32_t exception = 1;
inline constexpr std::uint32_t copy = 2;
inline constexpr std::uint32_t tunnel = 3;
inline constexpr std::uint32_t last_resort = 4;
}  // namespace route_rank

/// A link that routes are to lead to.
struct OutputLink {
  LinkIndex index{};
  bool up = false;
  bool has_ipv6 = false;

  [[nodiscard]] bool takes(const Prefix& network) const {
    return up && (has_ipv6 || !network.address.is_v6());
  }
};

struct RoutingInputs {
  Slot slot;
  bool keyed = false;
  bool bridged = false;
  OutputLink link;
  /// Whether `link` has the slot's group, by which a rule can pass over its routes.
  bool link_in_group = false;
  OutputLink guard;
  bool host_has_ipv6 = true;

  std::vector<Route> routes;     ///< From normalize_routes().
  std::vector<Prefix> subnets;   ///< The networks of the tunnel's own addresses.
  std::vector<IpAddress> peers;  ///< Where they are known to be.

  /// Others' routes that can clash with ours: those of the main table, and other daemons' guards.
  std::vector<TableRoute> host_routes;
  std::map<LinkIndex, Slot> other_tunnels;  ///< Other daemons' devices and guards.

  std::vector<HostRule> earlier_rules;    ///< Those that the kernel meets before the daemon's.
  std::vector<TableRoute> policy_routes;  ///< The routes of their tables, but for the main one.
};

}  // namespace bloat::daemon
