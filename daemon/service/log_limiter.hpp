#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

#include "bloat/base/token_bucket.hpp"

namespace bloat::daemon {

/// Lets a burst of each kind of message through, and after that one in each period.
class LogLimiter {
 public:
  using Time = std::chrono::steady_clock::time_point;
  static constexpr int burst = 10;
  static constexpr std::chrono::seconds period{10};

  /// Nothing if the message is to be left out; otherwise how many of its kind were, since the last.
  std::optional<std::uint64_t> admit(const void* kind, Time now);

 private:
  struct Account {
    const void* kind = nullptr;
    TokenBucket messages{1, period, burst};
    std::uint64_t suppressed = 0;
  };

  Account& account_of(const void* kind);

  std::array<Account, 256> accounts_{};  // More than the program has messages.
};

}  // namespace bloat::daemon
