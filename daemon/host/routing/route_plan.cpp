#include "daemon/host/routing/route_plan.hpp"

#include <span>

namespace bloat::daemon {
namespace {

/// The host's routes to one network, the preferred one first.
using Candidates = std::span<const TableRoute* const>;

LinkIndex first_link(const TableRoute& route) {
  return route.links.empty() ? LinkIndex::none : route.links.front();
}

class RoutingPlanner {
 public:
  explicit RoutingPlanner(const RoutingInputs& inputs) : inputs_(inputs) {
    for (const TableRoute& route : inputs.host_routes) host_[route.network].push_back(&route);
    for (auto& [network, candidates] : host_) {
      std::ranges::stable_sort(candidates, {}, [](const TableRoute* route) {
        return std::pair(route->table != RouteTable::main, route->metric);
      });
    }
  }

  RoutingPlan plan() && {
    choose_claims();
    locate_peers();
    if (plan_.bypasses) add_bypass();
    add_exceptions();
    if (inputs_.keyed) add_guard();
    add_tunnel_routes();
    // A gateway must be on the link before a route can go through it.
    std::stable_partition(plan_.routes.begin(), plan_.routes.end(),
                          [this](const TableRoute& route) {
                            return !route.gateway || route.table == inputs_.slot.bypass_table();
                          });
    return std::move(plan_);
  }

 private:
  [[nodiscard]] bool by_our_link(const TableRoute& route) const {
    return std::ranges::count(route.links, inputs_.link.index) > 0;
  }
  /// A route by a bridge does not count, since the bridge may also hold the uplink.
  [[nodiscard]] bool into_tunnel(const TableRoute& route) const {
    return !inputs_.bridged && route.links.size() == 1 && by_our_link(route);
  }
  [[nodiscard]] bool into_other_tunnel(const TableRoute& route) const {
    return inputs_.other_tunnels.contains(first_link(route));
  }

  void choose_claims() {
    std::vector<Prefix> claims;
    claims.reserve(inputs_.routes.size() + inputs_.subnets.size());
    for (const Route& route : inputs_.routes) claims.push_back(route.network);
    if (inputs_.keyed) {
      claims.insert(claims.end(), inputs_.subnets.begin(), inputs_.subnets.end());
    }
    // With a key, IPv6 that the tunnel cannot carry must not take another way either.
    if (!(inputs_.keyed ? inputs_.host_has_ipv6 : inputs_.link.has_ipv6)) {
      std::erase_if(claims, [](const Prefix& network) { return network.address.is_v6(); });
    }
    plan_.claims = NetworkSet(std::move(claims));
    plan_.bypasses = !inputs_.routes.empty();
  }

  /// Finds the uplinks, which lead to the world or to a peer, and the tunnels that lead to a peer.
  void locate_peers() {
    std::vector<Prefix> networks;
    for (const auto& [network, candidates] : host_) {
      networks.push_back(network);
      if (network.length > 0) continue;
      for (const TableRoute* route : candidates) note_uplink(*route);
    }
    const NetworkSet routed(std::move(networks));
    for (const IpAddress& peer : inputs_.peers) {
      plan_.bypasses |= plan_.claims.around(host_prefix(peer)).has_value();
      std::optional<Prefix> network = routed.around(host_prefix(peer));
      while (network && !follow_to_peer(host_.at(*network)) && network->length > 0) {
        --network->length;
        network = routed.around(*network);
      }
    }
  }

  /// Notes the links of these routes to a peer. True if no wider route needs to be looked at.
  bool follow_to_peer(Candidates candidates) {
    bool ends = false;
    for (const TableRoute* route : candidates) {
      if (into_other_tunnel(*route)) {
        plan_.outer_tunnels.insert(inputs_.other_tunnels.at(first_link(*route)));
        ends = true;
      } else if (!into_tunnel(*route)) {
        note_uplink(*route);
        ends |= !route->gateway;
      }
    }
    return ends;
  }

  void note_uplink(const TableRoute& route) {
    uplinks_.insert(route.links.begin(), route.links.end());
  }

  /// The bypass table answers when the main table's answer leads into the tunnel, so it needs only
  /// the routes that those of the tunnel hide. Without a group to tell them by, it needs all.
  void add_bypass() {
    std::vector<Prefix> ours = plan_.claims.all();
    for (const TableRoute& route : inputs_.host_routes) {
      if (into_tunnel(route) && !is_on_every_link(route.network)) {
        ours.push_back(route.network);
      }
    }
    const NetworkSet hiding(std::move(ours));
    const RouteTable table = inputs_.slot.bypass_table();
    for (const auto& [network, candidates] : host_) {
      if (inputs_.link_in_group && !hiding.has_one_within(network)) continue;
      const auto best = std::ranges::find_if(candidates, [this](const TableRoute* route) {
        return route->table == RouteTable::main && !into_tunnel(*route);
      });
      if (best != candidates.end() && !is_on_every_link(network)) add_copy(**best, table);
    }
    for (const IpAddress& any : {IpAddress{}, IpAddress{Ipv6Address{}}}) {
      if (!plan_.claims.has_one_within({any, 0})) continue;
      plan_.routes.push_back({table, {any, 0}, route_rank::last_resort, RouteType::unreachable});
    }
  }

  void add_copy(TableRoute route, RouteTable table) {
    route.table = table;
    route.metric = route_rank::copy;
    route.origin = RouteOrigin::configured;
    plan_.routes.push_back(std::move(route));
  }

  /// Decides on each of the host's routes within a claim.
  void add_exceptions() {
    const RouteTable table = inputs_.slot.tunnel_table();
    std::vector<Prefix> excepted;  // Those around the present network, the narrowest last.
    for (const auto& [network, candidates] : host_) {
      const std::optional<Prefix> claim = plan_.claims.around(network);
      if (!claim) continue;
      while (!excepted.empty() && !is_within(network, excepted.back())) excepted.pop_back();
      if (!excepted.empty() && excepted.back().length >= claim->length) continue;

      if (network == *claim ? stays_though_equal(candidates)
                            : stays_as_narrower(*candidates.front(), *claim)) {
        plan_.routes.push_back({table, network, route_rank::exception, RouteType::throw_back});
        excepted.push_back(network);
        continue;
      }
      // A route that somebody has added to the device keeps its gateway, source and MTU.
      const auto added = std::ranges::find_if(
          candidates, [this](const TableRoute* route) { return into_tunnel(*route); });
      if (added != candidates.end()) add_copy(**added, table);
    }
  }

  bool stays_as_narrower(const TableRoute& route, const Prefix& claim) {
    if (is_on_every_link(route.network)) return true;
    if (into_tunnel(route)) return false;
    if (route.type != RouteType::unicast || by_our_link(route) || into_other_tunnel(route)) {
      return true;
    }
    if (!route.gateway) {
      return settle(route, claim.length == 0 ? Clash::Outcome::lan_stays_as_usual
                                             : Clash::Outcome::lan_stays);
    }
    // The uplink's network can push routes by DHCP, and must not pull keyed traffic out that way.
    const bool by_uplink = std::ranges::any_of(
        route.links, [this](LinkIndex link) { return uplinks_.contains(link); });
    return settle(route, inputs_.keyed && by_uplink ? Clash::Outcome::tunnel_wins
                                                    : Clash::Outcome::route_stays);
  }

  bool stays_though_equal(Candidates candidates) {
    const TableRoute& best = *candidates.front();
    if (is_on_every_link(best.network)) return true;
    if (best.links.size() > 1 && by_our_link(best)) return true;
    bool stays = false;
    for (const TableRoute* route : candidates) {
      if (route->type != RouteType::unicast || into_tunnel(*route)) continue;
      if (route->table != RouteTable::main) {
        stays |= !inputs_.keyed;  // Another daemon has a key for this network.
      } else if (into_other_tunnel(*route)) {
        settle(*route, Clash::Outcome::shared);
      } else if (route->network.length > 0) {
        const bool lan_stays = !route->gateway && !inputs_.keyed;
        stays |=
            settle(*route, lan_stays ? Clash::Outcome::lan_stays : Clash::Outcome::tunnel_wins);
      }
    }
    return stays;
  }

  /// Notes a clash, and returns whether the host's route stays in force.
  bool settle(const TableRoute& route, Clash::Outcome outcome) {
    plan_.clashes.insert({outcome, route.network, first_link(route)});
    return outcome != Clash::Outcome::tunnel_wins && outcome != Clash::Outcome::shared;
  }

  void add_guard() {
    for (const Prefix& network : plan_.claims.all()) {
      TableRoute route{inputs_.slot.tunnel_table(), network, route_rank::last_resort};
      if (inputs_.guard.takes(network)) {
        route.links = {inputs_.guard.index};
      } else if (network.address.is_v6()) {
        route.type = RouteType::unreachable;
      } else {
        continue;
      }
      plan_.routes.push_back(std::move(route));
    }
  }

  void add_tunnel_routes() {
    std::vector<Route> listed = inputs_.routes;
    std::vector<Route> unlisted;
    for (const Prefix& subnet : inputs_.subnets) {
      if (std::ranges::binary_search(inputs_.routes, subnet, {}, &Route::network)) continue;
      // The kernel makes a subnet's route with its address, but never makes it again.
      const auto candidates = host_.find(subnet);
      const bool is_there =
          candidates != host_.end() &&
          std::ranges::any_of(candidates->second,
                              [this](const TableRoute* route) { return by_our_link(*route); });
      (is_there ? unlisted : listed).push_back({subnet});
    }

    // The tunnel table's routes have global scope, or the kernel would look there for the gateway
    // of a new route of the host's, and put that route on the tunnel device.
    const Slot& slot = inputs_.slot;
    for (const auto* routes : {&listed, &unlisted}) {
      for (const Route& route : *routes) {
        if (!plan_.claims.has(route.network)) continue;
        add_to_link(route, slot.tunnel_table(), route_rank::tunnel, RouteScope::global);
      }
    }
    for (const Route& route : listed) {
      const bool on_link = !route.via && !route.network.address.is_v6();
      add_to_link(route, RouteTable::main, slot.metric(),
                  on_link ? RouteScope::link : RouteScope::global);
    }
  }

  void add_to_link(const Route& route, RouteTable table, std::uint32_t metric, RouteScope scope) {
    if (!inputs_.link.takes(route.network)) return;
    plan_.routes.push_back({.table = table,
                            .network = route.network,
                            .metric = metric,
                            .scope = scope,
                            .links = {inputs_.link.index},
                            .gateway = route.via});
  }

  const RoutingInputs& inputs_;
  std::map<Prefix, std::vector<const TableRoute*>> host_;
  std::set<LinkIndex> uplinks_;
  RoutingPlan plan_;
};

}  // namespace

RoutingPlan plan_routing(const RoutingInputs& inputs) { return RoutingPlanner(inputs).plan(); }

}  // namespace bloat::daemon
