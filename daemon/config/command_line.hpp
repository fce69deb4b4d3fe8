#pragma once

#include "daemon/config/section.hpp"

namespace bloat::daemon {

/// Throws ConfigError.
Section parse_command_line(const std::vector<std::string>& arguments);

}  // namespace bloat::daemon
