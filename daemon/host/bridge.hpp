#pragma once

#include "daemon/system/links.hpp"

namespace bloat::daemon {

/// Makes `device` a port of the bridge with this name, unless it is one, and returns the bridge.
/// The bridge keeps its MAC, both now and when the device goes.
Result<Link> join_bridge(Netlink& netlink, const Link& device, const std::string& name);

}  // namespace bloat::daemon
