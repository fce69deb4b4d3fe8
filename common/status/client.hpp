// Asking the daemons of this network namespace.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/result.hpp"

namespace bloat {

/// The page at `path` from the daemon of one interface, or else from each that lets us ask. There
/// is at least one, and each is safe for a terminal.
Result<std::vector<std::string>> ask_daemons(const std::optional<std::string>& interface,
                                             std::string_view path);

/// Prometheus wants each metric described once, with all its samples together.
std::string merge_metrics(const std::vector<std::string>& pages);

}  // namespace bloat
