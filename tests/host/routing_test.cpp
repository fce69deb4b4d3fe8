#include <gtest/gtest.h>

#include "daemon/host/routing/rule_plan.hpp"
#include "daemon/host/routing/tidy_routes.hpp"
#include "tests/support/property.hpp"

namespace bloat::daemon {
namespace {

constexpr LinkIndex uplink{2}, lan{3}, tunnel{7}, guard{8};

Prefix network_of(std::string_view text) { return Prefix::parse(text).value_or(Prefix{}); }
IpAddress address_of(std::string_view text) { return network_of(text).address; }

IpAddress lab_address(Choices& choices) {
  return Ipv4Address{{203, 0, 113, static_cast<std::uint8_t>(choices.below(256))}};
}
Prefix lab_network(Choices& choices) {
  return Prefix{lab_address(choices), static_cast<std::uint8_t>(24 + choices.below(5))}.network();
}

/// The kernel's lookup in one table: the longest prefix, and then the lowest metric.
const TableRoute* best_route(std::span<const TableRoute> routes, RouteTable table,
                             const IpAddress& address) {
  const TableRoute* best = nullptr;
  for (const TableRoute& route : routes) {
    if (route.table != table || !route.network.contains(address)) continue;
    if (best == nullptr || std::pair(route.network.length, best->metric) >
                               std::pair(best->network.length, route.metric)) {
      best = &route;
    }
  }
  return best;
}

/// A host with a default route, a few other routes, and a keyed tunnel whose networks overlap them.
Situation some_situation(Choices& choices) {
  Situation situation{.slot = Slot(7),
                      .keyed = true,
                      .link = {tunnel, choices.below(4) != 0, true},
                      .link_in_group = choices.below(2) == 0,
                      .guard = {guard, true, true}};
  std::vector<Route> routes{{lab_network(choices)}, {lab_network(choices)}};
  if (choices.below(3) == 0) routes.push_back({network_of("0.0.0.0/0")});
  situation.routes = tidy_routes(routes, {});

  const IpAddress gateway = address_of("192.0.2.1");
  situation.host_routes.push_back({.links = {uplink}, .gateway = gateway});
  for (std::uint32_t metric = 1; metric <= 4; ++metric) {
    TableRoute route{.network = lab_network(choices), .metric = metric, .links = {lan}};
    if (choices.below(2) == 0) {
      route.links = {uplink};
      route.gateway = gateway;
    }
    situation.host_routes.push_back(route);
  }
  return situation;
}

std::vector<TableRoute> all_routes(const Situation& situation) {
  std::vector<TableRoute> routes = plan_routing(situation).routes;
  routes.insert(routes.end(), situation.host_routes.begin(), situation.host_routes.end());
  return routes;
}

TEST(RoutingPlan, TheDaemonsOwnPacketsGoAsIfThereWereNoTunnel) {
  for_all(1000, [](Choices& choices) {
    const Situation situation = some_situation(choices);
    const std::vector<TableRoute> routes = all_routes(situation);
    const IpAddress peer = lab_address(choices);

    const TableRoute* taken = best_route(routes, RouteTable::main, peer);
    if (!situation.link_in_group || taken->links.front() == tunnel) {
      taken = best_route(routes, situation.slot.bypass_table(), peer);
    }
    ASSERT_NE(taken, nullptr);
    EXPECT_EQ(taken->links, best_route(situation.host_routes, RouteTable::main, peer)->links);
  });
}

TEST(RoutingPlan, WithAKeyAClaimedAddressLeavesTheTunnelOnlyWithinANarrowerLan) {
  for_all(1000, [](Choices& choices) {
    const Situation situation = some_situation(choices);
    const RoutingPlan plan = plan_routing(situation);
    const IpAddress address = lab_address(choices);
    const std::optional<Prefix> claim = plan.claims.around(host_prefix(address));
    const TableRoute* taken = best_route(plan.routes, situation.slot.tunnel_table(), address);
    if (!claim) return;

    ASSERT_NE(taken, nullptr);
    if (taken->type == RouteType::unicast) {
      EXPECT_EQ(taken->links.front(), situation.link.up ? tunnel : guard);
      return;
    }
    EXPECT_GT(taken->network.length, claim->length);
    EXPECT_TRUE(std::ranges::any_of(plan.clashes, [&](const Clash& clash) {
      return clash.network == taken->network && clash.link == lan;
    }));
  });
}

TEST(RoutingPlan, ADaemonWithoutRoutesOrKeyMakesNoRule) {
  const Situation situation{.link = {tunnel, true, true}, .subnets = {network_of("192.0.2.0/24")}};
  EXPECT_TRUE(plan_rules(situation, plan_routing(situation), {}, {}).empty());
}

TEST(Slot, EveryPlannedRouteAndRuleIsRecognised) {
  for (const std::uint32_t number : {0U, 7U, Slot::count - 1}) {
    const Situation situation{.slot = Slot(number),
                              .link = {tunnel, true, true},
                              .link_in_group = true,
                              .routes = {{network_of("0.0.0.0/0")}, {network_of("::/0")}}};
    const RoutingPlan plan = plan_routing(situation);
    const std::vector<Rule> rules = plan_rules(situation, plan, {{17, Port{3252}}}, {});
    ASSERT_FALSE(plan.routes.empty() || rules.empty());
    for (const TableRoute& route : plan.routes) EXPECT_EQ(Slot::of(route), situation.slot);
    for (const Rule& rule : rules) EXPECT_EQ(Slot::of(rule), situation.slot);
  }
  for (const std::uint32_t priority : {0U, 27'999U, 32'000U, 32'765U, 32'766U}) {
    EXPECT_FALSE(Slot::of(Rule{.priority = RulePriority{priority}, .table = RouteTable::main}));
  }
}

TEST(TidyRoutes, KeepsOneRouteForEachNetworkAndEndsOnACircleOfGateways) {
  const Route direct{network_of("198.51.100.0/24")};
  const Route by_gateway{direct.network, address_of("192.0.2.1")};
  EXPECT_EQ(tidy_routes({direct, by_gateway, direct}, {}), std::vector{by_gateway});

  const Route back{network_of("192.0.2.0/24"), address_of("198.51.100.1")};
  EXPECT_EQ(tidy_routes({by_gateway, back}, {}).size(), 2U);
}

}  // namespace
}  // namespace bloat::daemon
