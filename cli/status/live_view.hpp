#pragma once

#include <optional>
#include <string>

namespace bloat::cli {

/// Shows the rates of one daemon, or of all, every second until interrupted. It outlasts a daemon's
/// restart. A terminal is redrawn; any other output gets one table after another.
void watch_daemons(const std::optional<std::string>& interface);

}  // namespace bloat::cli
