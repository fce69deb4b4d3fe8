// The forms in which the stations behind each peer are shown.
#pragma once

#include <string>

#include "daemon/control/status.hpp"

namespace bloat::daemon {

/// For people. Its wording is no promise.
std::string stations_as_text(const Status& status);

/// One object on one line.
std::string stations_as_json(const Status& status);

}  // namespace bloat::daemon
