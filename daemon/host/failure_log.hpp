#pragma once

#include "bloat/base/result.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {

/// Logs the failure of a step that is tried again and again, once for as long as its cause stays.
class FailureLog {
 public:
  void note(const Result<void>& outcome) {
    if (!outcome && outcome.error().cause != cause_) log::error("{}", outcome.error().cause);
    cause_ = outcome ? "" : outcome.error().cause;
  }
  [[nodiscard]] bool failing() const { return !cause_.empty(); }

 private:
  std::string cause_;
};

}  // namespace bloat::daemon
