#pragma once

#include <span>

#include "common/config/settings.hpp"

namespace bloat::daemon {

/// The same routes in a form that the kernel takes: one for each network, in ascending order, and
/// with each gateway that lies behind another gateway replaced by that one. `subnets` are the
/// networks that the tunnel's own addresses put on its link.
std::vector<Route> normalize_routes(std::vector<Route> routes, std::span<const Prefix> subnets);

}  // namespace bloat::daemon
