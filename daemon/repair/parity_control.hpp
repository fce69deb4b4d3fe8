#pragma once

#include "daemon/repair/loss_meter.hpp"

namespace bloat::repair {

/// Decides from the receiver's reports how much parity a group gets: enough for the link's random
/// loss, and none for loss that comes from sending too much.
class ParityControl {
 public:
  void take(const Report& report, Time now);
  /// Data and parity alike.
  void note_sent(std::size_t octets) { octets_sent_ += octets; }

  /// Whether the link has random loss, and a group that begins now should get parity.
  [[nodiscard]] bool wants_parity(Time now) const { return lossy_ && !backing_off(now); }
  /// Whether too few frames have been reported to tell a clean link from a lossy one.
  [[nodiscard]] bool is_untested() const { return untested_; }
  [[nodiscard]] bool backing_off(Time now) const {
    return now < std::max(queue_pause_end_, rate_pause_end_);
  }
  /// The most data frames that a group should have, and the parity frames for one of `count`.
  [[nodiscard]] std::size_t group_size() const { return group_size_; }
  [[nodiscard]] std::size_t rows_for(std::size_t count) const;

  [[nodiscard]] double reported_loss() const { return recent_.ratio(); }

 private:
  /// Frames that met no queue.
  struct Tally {
    double frames = 0;
    double lost = 0;
    double bursts = 0;

    void add(const Report& report, double kept);
    [[nodiscard]] double loss() const;
    [[nodiscard]] double burst_chance() const;
    [[nodiscard]] double burst_length() const { return bursts == 0 ? 1 : lost / bursts; }
  };

  void measure_rate(Time now);
  void watch_for_clean_link(const Report& report, Time now);
  void watch_queue(const Report& report, Time now);
  void watch_loss_against_rate(const Report& report, Time now);
  void forget_loss();
  [[nodiscard]] std::size_t rows_needed(std::size_t count) const;

  Tally estimate_;  // Old reports fade from it.
  bool untested_ = true;
  bool lossy_ = false;
  std::size_t group_size_ = max_group_size;
  RecentLoss recent_;

  double clean_frames_ = 0;  // Since the last loss.
  double clean_frames_needed_ = 0;
  Time last_loss_ = long_ago;

  double queue_excess_ = 0;  // Frames lost at a queue, beyond what random loss explains.
  Time queue_pause_end_ = long_ago;

  std::uint64_t octets_sent_ = 0;  // Since the last report.
  Time last_report_ = long_ago;
  double rate_ = 0;  // Octets a second.
  Tally reference_;  // The first losses, before parity has let the rate rise.
  double reference_rate_ = 0;
  double loss_before_pause_ = 0;
  Duration rate_pause_{};
  Time rate_pause_end_ = long_ago;
};

}  // namespace bloat::repair
