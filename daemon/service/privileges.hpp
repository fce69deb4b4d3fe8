#pragma once

#include <string>

#include "bloat/base/result.hpp"

namespace bloat::daemon {

/// Becomes `user`, a name or a number, for good, keeping only CAP_NET_ADMIN and CAP_NET_RAW, which
/// routes and reopened links need. Call it before any thread starts: capabilities are per thread.
Result<void> drop_privileges(const std::string& user);

}  // namespace bloat::daemon
