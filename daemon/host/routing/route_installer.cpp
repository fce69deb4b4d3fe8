#include "daemon/host/routing/route_installer.hpp"

#include <linux/rtnetlink.h>

#include <tuple>

#include "daemon/host/routing/earlier_rules.hpp"
#include "daemon/host/routing/normalize_routes.hpp"
#include "daemon/host/routing/rule_plan.hpp"
#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {
namespace {

/// Where the guard has no IPv6, unreachable routes stand in for it. They outlast a killed daemon
/// by no more than this.
constexpr std::chrono::seconds stand_in_lifetime{10};

/// What tells our routes apart: adding one with the same key replaces the other.
auto route_key(const TableRoute& route) {
  return std::tie(route.table, route.network, route.metric);
}

void log_clash(const Clash& clash, const std::string& link) {
  switch (clash.outcome) {
    case Clash::Outcome::tunnel_wins:
      return log::warning("{} goes into the tunnel, though this host has a route to it by {}",
                          clash.network, link);
    case Clash::Outcome::lan_stays:
      return log::warning("{} stays outside the tunnel: it is a local network, on {}",
                          clash.network, link);
    case Clash::Outcome::lan_stays_as_usual:
      return log::info("{} stays outside the full tunnel, as the local network on {}",
                       clash.network, link);
    case Clash::Outcome::route_stays:
      return log::warning("{} stays outside the tunnel: this host has a narrower route, by {}",
                          clash.network, link);
    case Clash::Outcome::shared:
      return log::warning("{} is also routed into {}; only one of the tunnels gets its packets",
                          clash.network, link);
    case Clash::Outcome::earlier_rule:
      return log::warning(
          "{} can leave by {}, outside the tunnel: a rule of this host's comes first (see `ip "
          "rule`)",
          clash.network, link);
  }
}

}  // namespace

RouteInstaller::RouteInstaller(const FixedSettings& settings, Slot slot)
    : fixed_inputs_{.slot = slot, .keyed = settings.keyed, .bridged = !settings.bridge.empty()},
      guard_(slot) {
  // A bridge's networks are also the LAN's, so the tunnel does not claim them.
  if (fixed_inputs_.bridged) return;
  std::vector<Prefix> subnets;
  for (const Prefix& address : settings.addresses) {
    if (address.length < address.address.bits() && !is_on_every_link(address)) {
      subnets.push_back(address.network());
    }
  }
  fixed_inputs_.subnets = NetworkSet(std::move(subnets)).all();
}

// NOLINTNEXTLINE(bugprone-exception-escape): the result is checked before its value is taken.
RouteInstaller::~RouteInstaller() {
  RoutingInputs inputs{.slot = fixed_inputs_.slot};
  auto snapshot = RoutingSnapshot::take(netlink_, inputs);
  if (!snapshot) return;
  snapshot_ = std::move(*snapshot);
  remove_rules_but({});
  remove_routes_but({});
}

Result<void> RouteInstaller::install(const RoutingRequest& request) {
  outcome_ = {};
  RoutingInputs inputs = fixed_inputs_;
  inputs.link.index = request.link;
  inputs.routes = normalize_routes(request.routes, inputs.subnets);
  inputs.peers = request.peers;
  if (inputs.keyed && !(inputs.routes.empty() && inputs.subnets.empty())) {
    if (const auto guard = guard_.ensure_up(netlink_)) {
      inputs.guard = {guard->index, guard->up, guard->has_ipv6};
    } else {
      fail(guard.error());
    }
  }

  auto snapshot = RoutingSnapshot::take(netlink_, inputs);
  if (!snapshot) return snapshot.error();
  snapshot_ = std::move(*snapshot);
  if (!std::exchange(removed_abandoned_, true)) remove_abandoned();

  RoutingPlan plan = plan_routing(inputs);
  strict_filter_ = plan.bypasses && has_strict_reverse_path_filter(netlink_);
  ports_ = exempt_ports();
  const std::vector<Rule> rules = plan_rules(inputs, plan, ports_, snapshot_.rules);

  // Adding before removing leaves no moment at which a packet could miss the tunnel.
  put_rules(rules);
  put_routes(plan.routes);
  remove_routes_but(plan.routes);
  remove_rules_but(rules);
  snapshot_.own_routes = {};
  snapshot_.abandoned_routes = {};
  plan.clashes.merge(clashes_with_earlier_rules(inputs, plan.claims));
  report(inputs, std::move(plan.clashes));
  return outcome_;
}

bool RouteInstaller::is_outdated_by(const nlmsghdr& event) {
  if (event.nlmsg_type == RTM_NEWNETCONF) {
    return !strict_filter_ && has_strict_reverse_path_filter(netlink_);
  }
  return event.nlmsg_pid != netlink_.id() && snapshot_.is_outdated_by(event);
}

std::set<LocalPort> RouteInstaller::exempt_ports() const {
  return strict_filter_ ? ports_of_sockets_with(fixed_inputs_.slot.mark()) : std::set<LocalPort>{};
}

void RouteInstaller::remove_abandoned() {
  for (const Rule& rule : snapshot_.rules) {
    const std::optional<Slot> slot = Slot::of(rule);
    if (slot && !snapshot_.is_taken(*slot)) remove_rule(netlink_, rule);
  }
  for (const TableRoute& route : snapshot_.abandoned_routes) remove_route(netlink_, route);
}

void RouteInstaller::put_routes(std::span<const TableRoute> routes) {
  std::vector<TableRoute>& present = snapshot_.own_routes;
  std::ranges::sort(present, {}, route_key);
  needs_renewal_ = false;
  for (const TableRoute& route : routes) {
    const bool stands_in =
        route.type == RouteType::unreachable && route.table == fixed_inputs_.slot.tunnel_table();
    needs_renewal_ |= stands_in;
    const auto found = std::ranges::lower_bound(present, route_key(route), {}, route_key);
    if (found != present.end() && *found == route && !stands_in) continue;

    const int error =
        put_route(netlink_, route, stands_in ? std::optional(stand_in_lifetime) : std::nullopt);
    // A link that has gone since the snapshot brings an event, and so another try.
    if (error == 0 || error == ENODEV || error == ENETDOWN) continue;
    if (route.table == fixed_inputs_.slot.bypass_table() && route.type == RouteType::unicast) {
      log::debug("cannot copy the route to {}: {}", route.network, Errno{error});
    } else if (route.gateway) {
      fail({fmt::format(
          "cannot add route {} via {}: {} (the gateway must lie in the network of an "
          "address, or of another route)",
          to_string(route.network), to_string(*route.gateway), describe_errno(error))});
    } else {
      fail(cannot("add route " + to_string(route.network), error));
    }
  }
}

void RouteInstaller::remove_routes_but(std::span<const TableRoute> kept) {
  std::vector<const TableRoute*> sorted;
  for (const TableRoute& route : kept) sorted.push_back(&route);
  const auto key_of = [](const TableRoute* route) { return route_key(*route); };
  std::ranges::sort(sorted, {}, key_of);
  for (const TableRoute& route : snapshot_.own_routes) {
    if (!std::ranges::binary_search(sorted, route_key(route), {}, key_of)) {
      remove_route(netlink_, route);
    }
  }
}

void RouteInstaller::put_rules(std::span<const Rule> rules) {
  // Both bypass rules of a match have one priority, so the second must be added after the first.
  bool must_follow = false;
  for (const Rule& rule : rules) {
    const bool present = std::ranges::count(snapshot_.rules, rule) > 0;
    if (present && !must_follow) continue;
    if (const int error = add_rule(netlink_, rule)) fail(cannot("add a routing rule", error));
    if (present) remove_rule(netlink_, rule);  // The older of the two goes.
    must_follow = rule.except_group.has_value();
  }
}

void RouteInstaller::remove_rules_but(std::span<const Rule> kept) {
  for (const Rule& rule : snapshot_.rules) {
    if (Slot::of(rule) == fixed_inputs_.slot && std::ranges::count(kept, rule) == 0) {
      remove_rule(netlink_, rule);
    }
  }
}

void RouteInstaller::report(const RoutingInputs& inputs, std::set<Clash> clashes) {
  for (const Clash& clash : clashes) {
    if (!clashes_.contains(clash)) log_clash(clash, snapshot_.name_of(clash.link));
  }
  clashes_ = std::move(clashes);

  if (!inputs.link.up) return;
  const auto left_out = std::ranges::find_if(
      inputs.routes, [&](const Route& route) { return !inputs.link.takes(route.network); });
  const bool lacks_ipv6 = left_out != inputs.routes.end();
  if (lacks_ipv6 && !lacked_ipv6_) {
    log::warning("IPv6 is turned off on {}, so {} and any other IPv6 network are not carried",
                 snapshot_.name_of(inputs.link.index), left_out->network);
  }
  lacked_ipv6_ = lacks_ipv6;
}

void RouteInstaller::fail(Error error) {
  if (outcome_) outcome_ = std::move(error);
}

}  // namespace bloat::daemon
