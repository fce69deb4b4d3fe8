#pragma once

#include "bloat/base/bytes.hpp"
#include "common/config/section.hpp"

namespace bloat {

inline constexpr std::size_t max_config_size = 4 << 20;
inline constexpr std::size_t max_config_lines = 100'000;
inline constexpr std::size_t max_configured_peers = 10'000;

/// Reads a configuration file as people save it. Throws ConfigError.
ConfigFile parse_ini(Bytes contents);

}  // namespace bloat
