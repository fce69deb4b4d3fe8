#pragma once

#include <span>

#include "daemon/system/links.hpp"

namespace bloat::daemon {

/// A MAC for the TAP device of this name that is the same at every start, and another on any other
/// machine or in any other network namespace. `links` are the host's.
MacAddress stable_mac(const std::string& device, std::span<const Link> links);

}  // namespace bloat::daemon
