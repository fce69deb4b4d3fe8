#include "daemon/host/routing/rule_plan.hpp"

#include <netinet/in.h>

namespace bloat::daemon {
namespace {

using Step = Slot::Step;

/// Each port costs every routing lookup of the host a few comparisons.
constexpr std::size_t max_exempt_ports = 64;

/// Rules without an action, which match the daemon's packets and rp_filter's lookups for the
/// replies to them. Such a lookup has no mark, so it is matched by the daemon's port.
std::vector<Rule> own_traffic(int family, Slot slot, const std::set<LocalPort>& ports) {
  std::vector<Rule> matches{{.family = family, .mark = slot.mark()}};
  if (family != AF_INET) return matches;
  // TCP comes first in the set, and its many outgoing connections must not displace the UDP port.
  std::vector<LocalPort> ordered(ports.begin(), ports.end());
  std::stable_partition(ordered.begin(), ordered.end(),
                        [](LocalPort port) { return port.protocol != IPPROTO_TCP; });
  ordered.resize(std::min(ordered.size(), max_exempt_ports));
  for (const LocalPort& port : ordered) {
    matches.push_back({.family = family, .source = port, .root_only = true});
  }
  return matches;
}

void add_bypass_rules(Rule match, const RoutingInputs& inputs, std::vector<Rule>& rules) {
  match.priority = Slot::bypass_priority;
  if (inputs.link_in_group) {
    rules.push_back(match);
    rules.back().table = RouteTable::main;
    rules.back().except_group = inputs.slot.group();
  }
  match.table = inputs.slot.bypass_table();
  rules.push_back(match);
}

}  // namespace

std::vector<Rule> plan_rules(const RoutingInputs& inputs, const RoutingPlan& plan,
                             const std::set<LocalPort>& ports, std::span<const Rule> installed) {
  const Slot slot = inputs.slot;
  std::vector<Rule> rules;
  const auto exempt = [&](Rule match, Step step) {
    match.priority = slot.priority(step);
    match.jump = slot.priority(Step::end);
    if (std::ranges::count(rules, match) == 0) rules.push_back(match);
  };

  for (const IpAddress& any : {IpAddress{}, IpAddress{Ipv6Address{}}}) {
    if (!plan.claims.has_one_within({any, 0})) continue;
    const int family = any.family();
    rules.push_back({.family = family, .priority = slot.priority(Step::end)});
    if (family == AF_INET && !ports.empty()) {
      // rp_filter looks at ports only while some rule that is not bound to `iif lo` asks for them.
      rules.push_back({.family = family,
                       .priority = slot.priority(Step::other_exemptions),
                       .source = {IPPROTO_UDP}});
    }
    for (const Rule& match : own_traffic(family, slot, ports)) {
      if (plan.bypasses) add_bypass_rules(match, inputs, rules);
      exempt(match, Step::own_exemptions);
    }
    for (const Slot& outer : plan.outer_tunnels) {
      exempt({.family = family, .mark = outer.mark()}, Step::other_exemptions);
      for (const Rule& rule : installed) {
        if (rule.family == family && rule.priority == outer.priority(Step::own_exemptions)) {
          exempt(rule, Step::other_exemptions);
        }
      }
    }
    rules.push_back(
        {.family = family, .priority = slot.priority(Step::tunnel), .table = slot.tunnel_table()});
  }
  return rules;
}

}  // namespace bloat::daemon
