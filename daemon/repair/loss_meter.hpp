#pragma once

#include "bloat/codec/repair/frames.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::repair {

using daemon::Duration;
using daemon::long_ago;
using daemon::Time;

/// The clock as a tag has it.
constexpr std::uint16_t ticks_at(Time now) {
  return static_cast<std::uint16_t>(std::chrono::floor<Ticks>(now.time_since_epoch()).count());
}

/// The share of the last few thousand frames that was lost, for people to read.
class RecentLoss {
 public:
  void add(const Report& report);
  [[nodiscard]] double ratio() const { return frames_ == 0 ? 0 : lost_ / frames_; }

 private:
  double frames_ = 0;
  double lost_ = 0;
};

/// Counts the frames that arrive and those that do not, for the receiver's reports. Loss at a full
/// queue is counted apart, and is known by the delay of the frames around it.
class LossMeter {
 public:
  /// Call it for each frame that is the newest so far, before counting it.
  void measure_delay(std::uint16_t sent_at, Time now);
  /// Call it when the sender, and so its clock, may be another.
  void forget_delay() { least_delay_.reset(); }
  /// Whether either of the two newest frames has waited in a queue.
  [[nodiscard]] bool queued() const { return newest_queued_ || previous_queued_; }

  void count_arrival() { ++(queued() ? queued_ : calm_).frames; }
  void count_gap(std::size_t frames, bool was_queued, Time now);
  /// A frame from a gap has come after all.
  void count_late_arrival(bool was_queued);

  /// When a gap should be reported, if there is one.
  [[nodiscard]] std::optional<Time> gap_report_due() const;
  [[nodiscard]] bool report_is_due(Time now) const;
  Report take_report(Time now);

  [[nodiscard]] double loss() const { return recent_.ratio(); }

 private:
  struct Counts {
    std::int64_t frames = 0;
    std::int64_t lost = 0;  // Below zero if frames that were reported lost have come late.
    std::int64_t bursts = 0;
  };

  std::optional<std::uint16_t> least_delay_;  // In ticks, with the offset between the clocks.
  Time least_delay_raised_;
  Ticks path_delay_{};         // What the path takes now beyond the least delay, without a queue.
  Time last_sent_ = long_ago;  // When the newest frame would have come with the least delay.
  bool newest_queued_ = false;
  bool previous_queued_ = false;

  Counts calm_;
  Counts queued_;
  std::optional<Time> first_gap_;  // Since the last report.
  Time last_report_ = long_ago;
  RecentLoss recent_;
};

}  // namespace bloat::repair
