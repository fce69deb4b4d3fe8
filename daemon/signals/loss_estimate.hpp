#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

namespace bloat::daemon {

/// Estimates the loss on a path from how many frames its sender says that it has sent.
class LossEstimate {
 public:
  /// Takes the sender's count and ours, which both wrap. The result weighs recent frames most.
  std::optional<double> update(std::uint32_t sent, std::uint32_t received) {
    const auto more_sent = static_cast<std::int32_t>(sent - last_sent_);
    const auto more_received = static_cast<std::int32_t>(received - last_received_);
    // A count that has gone back is that of a restarted sender.
    const bool continues = started_ && more_sent >= 0;
    // A notice may count fewer frames than went ahead of it. The next count makes up for those.
    const std::int64_t missing = std::int64_t{more_sent} - more_received - uncounted_;
    uncounted_ = continues ? std::clamp<std::int64_t>(-missing, 0, max_uncounted) : 0;
    sent_ = continues ? sent_ * decay + more_sent : 0;
    lost_ = continues ? lost_ * decay + static_cast<double>(std::max<std::int64_t>(missing, 0)) : 0;
    started_ = true;
    last_sent_ = sent;
    last_received_ = received;
    if (sent_ < 1) return std::nullopt;
    return std::min(lost_ / sent_, 1.0);
  }

 private:
  static constexpr double decay = 0.8;
  static constexpr std::int64_t max_uncounted = 256;

  bool started_ = false;
  std::uint32_t last_sent_ = 0;
  std::uint32_t last_received_ = 0;
  double sent_ = 0;
  double lost_ = 0;
  std::int64_t uncounted_ = 0;
};

}  // namespace bloat::daemon
