// Asking the daemons of this network namespace.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/result.hpp"
#include "common/status/discovery.hpp"

namespace bloat {

struct StatusPage {
  pid_t process = 0;  ///< The daemon that gave it.
  std::string body;
};

/// The page at `path` from each of `daemons` that lets us ask. An Error if none does.
Result<std::vector<StatusPage>> fetch_pages(const std::vector<StatusListener>& daemons,
                                            std::string_view path);

/// The same pages, made safe for a terminal.
Result<std::vector<std::string>> printable_pages(const std::vector<StatusListener>& daemons,
                                                 std::string_view path);

/// printable_pages() of the daemon of one interface, or else of all. There is at least one.
Result<std::vector<std::string>> ask_daemons(const std::optional<std::string>& interface,
                                             std::string_view path);

/// Prometheus wants each metric described once, with all its samples together.
std::string merge_metrics(const std::vector<std::string>& pages);

}  // namespace bloat
