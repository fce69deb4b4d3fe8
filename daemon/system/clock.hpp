#pragma once

#include <algorithm>
#include <chrono>
#include <utility>

namespace bloat::daemon {

/// Only the event loop reads the clock. Everything else is told the time, so tests can set it.
using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;
using Duration = Clock::duration;

/// So long ago that any timeout has passed, even just after boot, yet safe to subtract.
inline constexpr Time long_ago{-std::chrono::hours(24 * 365)};

/// Lets something happen `per_second` times a second, and `burst` times at once.
class RateLimit {
 public:
  constexpr RateLimit(int per_second, int burst)
      : cost_(Duration(std::chrono::seconds(1)) / per_second), credit_(cost_ * (burst - 1)) {}

  [[nodiscard]] bool has_room(Time now) const { return paid_until_ <= now + credit_; }

  [[nodiscard]] bool allow(Time now) {
    if (!has_room(now)) return false;
    paid_until_ = std::max(paid_until_, now) + cost_;
    return true;
  }

 private:
  Duration cost_;
  Duration credit_;
  Time paid_until_ = long_ago;
};

/// Tells the start of a spell of trouble from the rest of it, so that it is reported once.
class Spell {
 public:
  /// Call it at every occurrence.
  [[nodiscard]] bool begins(Time now) { return now - std::exchange(last_, now) > calm; }

 private:
  static constexpr std::chrono::minutes calm{2};
  Time last_ = long_ago;
};

}  // namespace bloat::daemon
