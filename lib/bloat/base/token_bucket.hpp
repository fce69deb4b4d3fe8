#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace bloat {

/// Limits a rate. It reads no clock: each call is told the time.
class TokenBucket {
 public:
  using Time = std::chrono::steady_clock::time_point;

  /// Gains `tokens` in each `period`, holds up to `burst` of them, and starts full.
  constexpr TokenBucket(std::uint64_t tokens, std::chrono::nanoseconds period, std::uint64_t burst)
      : tokens_(static_cast<std::int64_t>(tokens)), period_(period), depth_(time_for(burst - 1)) {}

  [[nodiscard]] constexpr bool has_token(Time now) const { return full_at_ <= now + depth_; }

  /// Fails if the bucket is empty. Otherwise it takes all `count` tokens, in debt if need be.
  [[nodiscard]] constexpr bool take(Time now, std::uint64_t count = 1) {
    if (!has_token(now)) return false;
    full_at_ = std::max(full_at_, now) + time_for(count);
    return true;
  }

 private:
  [[nodiscard]] constexpr std::chrono::nanoseconds time_for(std::uint64_t count) const {
    return period_ * static_cast<std::int64_t>(count) / tokens_;
  }

  std::int64_t tokens_;
  std::chrono::nanoseconds period_;
  std::chrono::nanoseconds depth_;
  Time full_at_ = Time::min();
};

}  // namespace bloat
