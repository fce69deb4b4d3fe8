#pragma once

#include <chrono>
#include <optional>
#include <utility>

namespace bloat::daemon {

/// Lets a lasting problem be logged once. After two minutes without it, it counts as a new one.
class LogOnce {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// Call it at every occurrence.
  [[nodiscard]] bool is_new(Time now) {
    const std::optional<Time> last = std::exchange(last_, now);
    return !last || now - *last > std::chrono::minutes(2);
  }

 private:
  std::optional<Time> last_;
};

}  // namespace bloat::daemon
