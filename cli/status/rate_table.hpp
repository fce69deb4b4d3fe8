// What `bloat status --watch` shows of one daemon.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "cli/status/snapshot.hpp"

namespace bloat::cli {

/// A heading, the drops, and a row for each peer, with the busiest first if only `max_peers` fit.
/// Rates are of the tunnelled packets since `before`, which is null at the first look.
std::vector<std::string> rate_table(const Snapshot& now, const Snapshot* before,
                                    std::chrono::duration<double> elapsed, std::size_t max_peers);

/// "0.42 ms", "35 ms".
std::string milliseconds_in_words(double seconds);

}  // namespace bloat::cli
