#pragma once

#include <cstdint>

namespace bloat {

/// Each level includes those before it.
enum class LogLevel : std::uint8_t { error, warning, info, debug };

}  // namespace bloat
