// The forms in which a Status is shown. docs/service.md describes them.
#pragma once

#include <string>

#include "daemon/control/status.hpp"

namespace bloat::daemon {

/// For people. Its wording is no promise.
std::string status_as_text(const Status& status);

/// One object on one line.
std::string status_as_json(const Status& status);

/// Prometheus's text format.
std::string status_as_metrics(const Status& status);

}  // namespace bloat::daemon
