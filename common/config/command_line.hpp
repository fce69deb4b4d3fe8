#pragma once

#include "common/config/section.hpp"

namespace bloat {

/// Throws ConfigError.
Section parse_command_line(const std::vector<std::string>& arguments);

}  // namespace bloat
