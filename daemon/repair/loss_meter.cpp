#include "daemon/repair/loss_meter.hpp"

#include <cmath>
#include <utility>

namespace bloat::repair {
namespace {

using namespace std::chrono_literals;

/// A frame that takes so much longer than the quickest has waited in a queue.
constexpr Ticks queue_delay = 3ms;
/// The least delay rises by a tick in this time, which outruns any drift between the two clocks.
constexpr auto least_delay_creep = 200ms;

/// A gap is reported after this time, in which frames that were only overtaken can fill it.
constexpr auto gap_report_delay = 5ms;
constexpr auto least_report_interval = 10ms;
constexpr auto clean_report_interval = 200ms;
/// The most late arrivals that are set against later gaps.
constexpr std::int64_t max_late_credit = 64;

constexpr double recent_frames = 4000;

}  // namespace

void RecentLoss::add(const Report& report) {
  const double frames = 1.0 * report.frames + report.queued_frames;
  const double kept = std::exp(-frames / recent_frames);
  frames_ = frames_ * kept + frames;
  lost_ = lost_ * kept + report.lost + report.queued_lost;
}

void LossMeter::measure_delay(std::uint16_t sent_at, Time now) {
  const std::uint16_t delay = ticks_at(now) - sent_at;
  std::int64_t excess = static_cast<std::int16_t>(delay - least_delay_.value_or(delay));
  if (now - least_delay_raised_ >= least_delay_creep) {
    excess -= (now - least_delay_raised_) / least_delay_creep;
    least_delay_raised_ = now;
  }
  excess = std::max<std::int64_t>(excess, 0);
  least_delay_ = delay - excess;

  // A frame that left after all earlier ones had passed the queue has not waited behind them. Its
  // delay is the path's own, which a new route may have made longer.
  const Ticks late(excess);
  const bool was_alone = now - late - std::exchange(last_sent_, now - late) >= late;
  if (was_alone || late < path_delay_) path_delay_ = late;
  previous_queued_ = std::exchange(newest_queued_, late - path_delay_ >= queue_delay);
}

void LossMeter::count_gap(std::size_t frames, bool was_queued, Time now) {
  Counts& counts = was_queued ? queued_ : calm_;
  counts.frames += static_cast<std::int64_t>(frames);
  counts.lost += static_cast<std::int64_t>(frames);
  ++counts.bursts;
  if (!first_gap_) first_gap_ = now;
}

void LossMeter::count_late_arrival(bool was_queued) {
  Counts& counts = was_queued ? queued_ : calm_;
  counts.lost = std::max(counts.lost - 1, -max_late_credit);
}

std::optional<Time> LossMeter::gap_report_due() const {
  if (!first_gap_ || (calm_.lost <= 0 && queued_.lost <= 0)) return std::nullopt;
  return std::max(*first_gap_ + gap_report_delay, last_report_ + least_report_interval);
}

bool LossMeter::report_is_due(Time now) const {
  return calm_.frames + queued_.frames > 0 &&
         now >= gap_report_due().value_or(last_report_ + clean_report_interval);
}

Report LossMeter::take_report(Time now) {
  const auto count = [](std::int64_t number) {
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, INT32_MAX));
  };
  const Report report{.frames = count(calm_.frames),
                      .lost = count(calm_.lost),
                      .bursts = count(std::min(calm_.bursts, calm_.lost)),
                      .queued_frames = count(queued_.frames),
                      .queued_lost = count(queued_.lost)};
  calm_ = {.lost = calm_.lost - report.lost};
  queued_ = {.lost = queued_.lost - report.queued_lost};
  first_gap_.reset();
  last_report_ = now;
  recent_.add(report);
  return report;
}

}  // namespace bloat::repair
