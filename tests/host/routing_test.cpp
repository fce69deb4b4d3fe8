#include <gtest/gtest.h>

#include "daemon/host/routing/earlier_rules.hpp"
#include "daemon/host/routing/normalize_routes.hpp"
#include "daemon/host/routing/rule_plan.hpp"
#include "support/property.hpp"

namespace bloat::daemon {
namespace {

using test::Choices;
using test::for_all;

constexpr LinkIndex uplink{2}, lan{3}, tunnel{7}, guard{8};

Prefix network_of(std::string_view text) { return Prefix::parse(text).value_or(Prefix{}); }
IpAddress address_of(std::string_view text) { return network_of(text).address; }

IpAddress lab_address(Choices& choices) {
  return Ipv4Address{{203, 0, 113, static_cast<std::uint8_t>(choices.up_to(255))}};
}
Prefix lab_network(Choices& choices) {
  return Prefix{lab_address(choices), static_cast<std::uint8_t>(choices.between(24, 28))}.network();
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
RoutingInputs some_inputs(Choices& choices) {
  RoutingInputs inputs{.slot = Slot(7),
                       .keyed = true,
                       .link = {tunnel, choices.up_to(3) != 0, true},
                       .link_in_group = choices.up_to(1) == 0,
                       .guard = {guard, true, true}};
  std::vector<Route> routes{{lab_network(choices)}, {lab_network(choices)}};
  if (choices.up_to(2) == 0) routes.push_back({network_of("0.0.0.0/0")});
  inputs.routes = normalize_routes(routes, {});

  const IpAddress gateway = address_of("192.0.2.1");
  inputs.host_routes.push_back({.links = {uplink}, .gateway = gateway});
  for (std::uint32_t metric = 1; metric <= 4; ++metric) {
    TableRoute route{.network = lab_network(choices), .metric = metric, .links = {lan}};
    if (choices.up_to(1) == 0) {
      route.links = {uplink};
      route.gateway = gateway;
    }
    inputs.host_routes.push_back(route);
  }
  return inputs;
}

std::vector<TableRoute> all_routes(const RoutingInputs& inputs) {
  std::vector<TableRoute> routes = plan_routing(inputs).routes;
  routes.insert(routes.end(), inputs.host_routes.begin(), inputs.host_routes.end());
  return routes;
}

TEST(RoutingPlan, TheDaemonsOwnPacketsGoAsIfThereWereNoTunnel) {
  for_all(1000, [](Choices& choices) {
    const RoutingInputs inputs = some_inputs(choices);
    const std::vector<TableRoute> routes = all_routes(inputs);
    const IpAddress peer = lab_address(choices);

    const TableRoute* taken = best_route(routes, RouteTable::main, peer);
    if (!inputs.link_in_group || taken->links.front() == tunnel) {
      taken = best_route(routes, inputs.slot.bypass_table(), peer);
    }
    ASSERT_NE(taken, nullptr);
    EXPECT_EQ(taken->links, best_route(inputs.host_routes, RouteTable::main, peer)->links);
  });
}

TEST(RoutingPlan, WithAKeyAClaimedAddressLeavesTheTunnelOnlyWithinANarrowerLan) {
  for_all(1000, [](Choices& choices) {
    const RoutingInputs inputs = some_inputs(choices);
    const RoutingPlan plan = plan_routing(inputs);
    const IpAddress address = lab_address(choices);
    const std::optional<Prefix> claim = plan.claims.around(host_prefix(address));
    const TableRoute* taken = best_route(plan.routes, inputs.slot.tunnel_table(), address);
    if (!claim) return;

    ASSERT_NE(taken, nullptr);
    if (taken->type == RouteType::unicast) {
      EXPECT_EQ(taken->links.front(), inputs.link.up ? tunnel : guard);
      return;
    }
    EXPECT_GT(taken->network.length, claim->length);
    EXPECT_TRUE(std::ranges::any_of(plan.clashes, [&](const Clash& clash) {
      return clash.network == taken->network && clash.link == lan;
    }));
  });
}

TEST(RoutingPlan, ADaemonWithoutRoutesOrKeyMakesNoRule) {
  const RoutingInputs inputs{.link = {tunnel, true, true}, .subnets = {network_of("192.0.2.0/24")}};
  EXPECT_TRUE(plan_rules(inputs, plan_routing(inputs), {}, {}).empty());
}

TEST(RoutingPlan, ManyTcpConnectionsDoNotCostTheUdpPortItsRule) {
  const RoutingInputs inputs{.link = {tunnel, true, true}, .routes = {{network_of("0.0.0.0/0")}}};
  const LocalPort udp{17, Port{3252}};
  std::set<LocalPort> ports{udp};
  for (std::uint16_t port = 40'000; port < 40'100; ++port) ports.insert({6, Port{port}});
  const std::vector<Rule> rules = plan_rules(inputs, plan_routing(inputs), ports, {});
  EXPECT_GT(std::ranges::count(rules, udp, &Rule::source), 0);
}

TEST(EarlierRules, ClashOnlyWhereRuleRouteAndClaimMeet) {
  const Prefix claim = network_of("203.0.113.0/24");
  const auto clashes = [&](std::string_view to, RouteTable table, int shortest_prefix) {
    const RoutingInputs inputs{.link = {tunnel, true, true},
                               .host_routes = {{.links = {uplink}}},
                               .earlier_rules = {{{}, network_of(to), table, shortest_prefix}},
                               .policy_routes = {{.table = RouteTable{7}, .links = {lan}}}};
    std::vector<Prefix> networks;
    for (const Clash& clash : clashes_with_earlier_rules(inputs, NetworkSet({claim}))) {
      networks.push_back(clash.network);
    }
    return networks;
  };
  EXPECT_EQ(clashes("0.0.0.0/0", RouteTable{7}, 0), std::vector{claim});
  EXPECT_EQ(clashes("203.0.113.8/30", RouteTable{7}, 0), std::vector{network_of("203.0.113.8/30")});
  EXPECT_TRUE(clashes("198.51.100.0/24", RouteTable{7}, 0).empty());
  EXPECT_TRUE(clashes("::/0", RouteTable{7}, 0).empty());
  EXPECT_TRUE(clashes("0.0.0.0/0", RouteTable{7}, 1).empty());
  EXPECT_TRUE(clashes("0.0.0.0/0", RouteTable::main, 0).empty());
}

TEST(Slot, EveryPlannedRouteAndRuleIsRecognised) {
  for (const std::uint32_t number : {0U, 7U, Slot::count - 1}) {
    const RoutingInputs inputs{.slot = Slot(number),
                               .link = {tunnel, true, true},
                               .link_in_group = true,
                               .routes = {{network_of("0.0.0.0/0")}, {network_of("::/0")}}};
    const RoutingPlan plan = plan_routing(inputs);
    const std::vector<Rule> rules = plan_rules(inputs, plan, {{17, Port{3252}}}, {});
    ASSERT_FALSE(plan.routes.empty() || rules.empty());
    for (const TableRoute& route : plan.routes) EXPECT_EQ(Slot::of(route), inputs.slot);
    for (const Rule& rule : rules) EXPECT_EQ(Slot::of(rule), inputs.slot);
  }
  for (const std::uint32_t priority : {0U, 27'999U, 32'000U, 32'765U, 32'766U}) {
    EXPECT_FALSE(Slot::of(Rule{.priority = RulePriority{priority}, .table = RouteTable::main}));
  }
}

TEST(NormalizeRoutes, KeepsOneRouteForEachNetworkAndEndsOnACircleOfGateways) {
  const Route direct{network_of("198.51.100.0/24")};
  const Route by_gateway{direct.network, address_of("192.0.2.1")};
  EXPECT_EQ(normalize_routes({direct, by_gateway, direct}, {}), std::vector{by_gateway});

  const Route back{network_of("192.0.2.0/24"), address_of("198.51.100.1")};
  EXPECT_EQ(normalize_routes({by_gateway, back}, {}).size(), 2U);
}

}  // namespace
}  // namespace bloat::daemon
