#pragma once

#include "daemon/host/routing/route_plan.hpp"

namespace bloat::daemon {

/// The parts of `claims` that a rule of the host's, ahead of the daemon's, can send another way.
/// Such a rule is the administrator's choice, so it is reported and left in force.
std::set<Clash> clashes_with_earlier_rules(const RoutingInputs& inputs, const NetworkSet& claims);

}  // namespace bloat::daemon
