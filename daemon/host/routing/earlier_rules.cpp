#include "daemon/host/routing/earlier_rules.hpp"

namespace bloat::daemon {
namespace {

/// `network` if it is claimed, or else the first claim within it.
std::optional<Prefix> claimed_part(const Prefix& network, const NetworkSet& claims) {
  if (claims.around(network)) return network;
  if (!claims.has_one_within(network)) return std::nullopt;
  return *std::ranges::lower_bound(claims.all(), network);
}

std::optional<Prefix> diverted_by(const HostRule& rule, const TableRoute& route,
                                  const NetworkSet& claims) {
  if (route.table != rule.table || route.network.length < rule.shortest_prefix) return {};
  // The main table also has the tunnel's routes, which beat those to wider networks.
  if (route.table == RouteTable::main && !claims.around(route.network)) return {};
  if (is_within(route.network, rule.destination)) return claimed_part(route.network, claims);
  if (is_within(rule.destination, route.network)) return claimed_part(rule.destination, claims);
  return {};
}

}  // namespace

std::set<Clash> clashes_with_earlier_rules(const RoutingInputs& inputs, const NetworkSet& claims) {
  std::set<Clash> clashes;
  for (const auto* routes : {&inputs.host_routes, &inputs.policy_routes}) {
    for (const TableRoute& route : *routes) {
      if (route.links.empty() || route.links.front() == inputs.link.index) continue;
      if (is_on_every_link(route.network)) continue;
      for (const HostRule& rule : inputs.earlier_rules) {
        if (const std::optional<Prefix> network = diverted_by(rule, route, claims)) {
          clashes.insert({Clash::Outcome::earlier_rule, *network, route.links.front()});
        }
      }
    }
  }
  return clashes;
}

}  // namespace bloat::daemon
