#include "daemon/device/route_plan.hpp"

#include <algorithm>

namespace bloat::daemon {
namespace {

std::array<Prefix, 2> halves_of(const Prefix& network) {
  std::array<std::uint8_t, 16> upper{};
  std::ranges::copy(network.address.octets(), upper.begin());
  upper[network.length / 8] |= 0x80 >> network.length % 8;
  const auto length = static_cast<std::uint8_t>(network.length + 1);
  return {
      {{network.address, length}, {IpAddress(Bytes(upper).first(network.address.size())), length}}};
}

struct RoutePlanner {
  void add(const Route& whole, const Prefix& part) {
    const auto endpoint = std::ranges::lower_bound(endpoints, part.address);
    if (endpoint == endpoints.end() || !part.contains(*endpoint)) {
      plan.routes.push_back({part, whole.via});
    } else if (part.length == part.address.bits() ||
               (part != whole.network && std::ranges::count(attached, part) > 0)) {
      plan.holes.push_back({whole.network, part});
    } else {
      for (const Prefix& half : halves_of(part)) add(whole, half);
    }
  }

  std::span<const IpAddress> endpoints;  // Sorted.
  std::span<const Prefix> attached;
  RoutePlan plan;
};

}  // namespace

std::vector<Route> wanted_routes(const FixedSettings& settings, std::span<const Route> configured,
                                 const Peers& peers) {
  std::vector<Route> routes;
  const auto want = [&routes](const Route& route, const Peer* peer) {
    // Two halves are a common way to write "everywhere".
    if (route.network.length > 1 || peer == nullptr || peer->location) routes.push_back(route);
  };
  for (const Route& route : configured) want(route, peers.lone());
  // In a bridge, allowed-ips only filter: the bridge's own network holds those addresses.
  if (!settings.bridge.empty() || peers.lone() != nullptr) return routes;
  for (const Peer* peer : peers.all()) {
    for (const Prefix& network : peer->settings.allowed_ips) want({network}, peer);
  }
  return routes;
}

RoutePlan plan_routes(std::span<const Route> wanted, std::vector<IpAddress> endpoints,
                      std::span<const Prefix> attached) {
  std::ranges::sort(endpoints);
  RoutePlanner planner{endpoints, attached};
  for (const Route& route : wanted) planner.add(route, route.network);
  // A gateway must be reachable before a route can go through it.
  std::vector<Route>& routes = planner.plan.routes;
  std::stable_partition(routes.begin(), routes.end(),
                        [](const Route& route) { return !route.via; });
  return planner.plan;
}

}  // namespace bloat::daemon
