#include "daemon/host/routing/normalize_routes.hpp"

#include "daemon/host/routing/network_set.hpp"

namespace bloat::daemon {
namespace {

/// A longer chain of gateways is taken for a circle, and left for the kernel to refuse.
constexpr int max_gateway_chain = 16;

/// Of several routes to one network it keeps the first that has a gateway, or else the first.
void keep_one_per_network(std::vector<Route>& routes) {
  std::ranges::stable_sort(routes, {},
                           [](const Route& route) { return std::pair(route.network, !route.via); });
  const auto same = [](const Route& a, const Route& b) { return a.network == b.network; };
  routes.erase(std::unique(routes.begin(), routes.end(), same), routes.end());
}

/// Two halves are a common way to write "everywhere". In the main table they would beat the host's
/// default route, and so catch the datagrams of other daemons that are exempt from this tunnel.
void join_halves(std::vector<Route>& routes, bool ipv6) {
  const auto is_half = [ipv6](const Route& route) {
    return route.network.length == 1 && route.network.address.is_v6() == ipv6;
  };
  const auto lower = std::ranges::find_if(routes, is_half);
  if (lower == routes.end()) return;
  const auto upper = std::find_if(lower + 1, routes.end(), is_half);
  if (upper == routes.end() || upper->via != lower->via) return;
  const Route whole{{lower->network.address, 0}, lower->via};
  std::erase_if(
      routes, [&](const Route& route) { return is_half(route) || route.network == whole.network; });
  routes.insert(std::ranges::lower_bound(routes, whole), whole);
}

void resolve_gateways(std::vector<Route>& routes, std::span<const Prefix> subnets) {
  std::vector<Prefix> direct(subnets.begin(), subnets.end());
  std::vector<Prefix> indirect;
  for (const Route& route : routes) (route.via ? indirect : direct).push_back(route.network);
  if (indirect.empty()) return;
  const NetworkSet on_link(std::move(direct));
  const NetworkSet behind_gateways(std::move(indirect));

  for (Route& route : routes) {
    for (int step = 0; step < max_gateway_chain && route.via; ++step) {
      const Prefix gateway = host_prefix(*route.via);
      if (route.via->is_link_local() || on_link.around(gateway)) break;
      // The gateway may be on a network that the host has, and a default route says nothing of it.
      const std::optional<Prefix> way = behind_gateways.around(gateway);
      if (!way || way->length == 0) break;
      route.via = std::ranges::lower_bound(routes, *way, {}, &Route::network)->via;
    }
  }
}

}  // namespace

std::vector<Route> normalize_routes(std::vector<Route> routes, std::span<const Prefix> subnets) {
  for (Route& route : routes) route.network = route.network.network();
  keep_one_per_network(routes);
  for (const bool ipv6 : {false, true}) join_halves(routes, ipv6);
  resolve_gateways(routes, subnets);
  return routes;
}

}  // namespace bloat::daemon
