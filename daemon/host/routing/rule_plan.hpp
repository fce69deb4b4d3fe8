#pragma once

#include <span>

#include "daemon/host/routing/route_plan.hpp"

namespace bloat::daemon {

/// All the daemon's rules, in the order in which to add them. `ports` are those of its sockets if
/// the host has a strict reverse-path filter, and `installed` are the rules of every daemon.
std::vector<Rule> plan_rules(const RoutingInputs& inputs, const RoutingPlan& plan,
                             const std::set<LocalPort>& ports, std::span<const Rule> installed);

}  // namespace bloat::daemon
