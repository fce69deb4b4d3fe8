#pragma once

#include <chrono>

namespace bloat::daemon {

/// Only the event loop reads the clock. Everything else is told the time, so tests can set it.
using Clock = std::chrono::steady_clock;
using Time = Clock::time_point;
using Duration = Clock::duration;

/// So long ago that any timeout has passed, even just after boot, yet safe to subtract.
inline constexpr Time long_ago{-std::chrono::hours(24 * 365)};

}  // namespace bloat::daemon
