#include "daemon/repair/parity_control.hpp"

#include <cmath>

namespace bloat::repair {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

/// The chance, for each data frame, of a group that cannot be rebuilt. At this rate of loss CUBIC
/// reaches about 1 Gbit/s over 10 ms.
constexpr double residual_target = 2e-6;
constexpr std::size_t min_group_size = 16;
/// More loss than this is taken for overload or an outage, and gets no parity.
constexpr double max_random_loss = 0.3;

/// An untested link gets the parity for this chance of loss.
constexpr double presumed_loss = 0.01;

/// The estimate rests on about so many bursts, and on no fewer frames than this.
constexpr double remembered_bursts = 48;
constexpr double min_frames = 100;
/// The rate of loss is trusted once it rests on this many bursts.
constexpr double measured_bursts = 12;

/// A link is clean after as many frames without loss as would have held this many bursts.
constexpr double clean_bursts = 12;
constexpr double min_clean_frames = 2000;
constexpr double max_clean_frames = 30'000;
/// With little traffic, it is clean after this time and min_frames.
constexpr auto clean_time = 20s;
/// At most this many earlier clean frames enter the estimate when loss begins.
constexpr double remembered_clean_frames = 1000;

/// Parity pauses when a queue has lost so many bursts more than twice the random loss.
constexpr double max_excess_bursts = 6;
constexpr auto queue_pause = 30ms;

/// Parity pauses when loss has grown by this factor and the rate has grown too.
constexpr double max_loss_growth = 3;
constexpr Duration first_rate_pause = 2s;
constexpr Duration max_rate_pause = 32s;
/// Reports that come so soon in a pause may still be about frames from before it.
constexpr auto pause_settling_time = 200ms;
constexpr Seconds rate_memory = 200ms;

/// The fewest events that a Poisson count with this mean exceeds with at most `chance`.
std::size_t poisson_quantile(double mean, double chance, std::size_t most) {
  double term = std::exp(-mean);
  double tail = 1 - term;
  std::size_t events = 0;
  while (tail > chance && events < most) {
    term *= mean / static_cast<double>(++events);
    tail -= term;
  }
  return events;
}

}  // namespace

void ParityControl::Tally::add(const Report& report, double kept) {
  frames = frames * kept + report.frames;
  lost = lost * kept + report.lost;
  bursts = bursts * kept + report.bursts;
}

double ParityControl::Tally::loss() const { return lost / std::max(frames, min_frames); }
double ParityControl::Tally::burst_chance() const { return bursts / std::max(frames, min_frames); }

void ParityControl::take(const Report& report, Time now) {
  recent_.add(report);
  measure_rate(now);
  if (now < rate_pause_end_ - rate_pause_ + pause_settling_time) return;

  const bool has_seen_loss = estimate_.bursts > 0;
  estimate_.add(report, std::exp(-(report.bursts / remembered_bursts)));
  watch_queue(report, now);
  if (has_seen_loss) {
    watch_loss_against_rate(report, now);
  } else {
    estimate_.frames = std::min(estimate_.frames, remembered_clean_frames + 20 * estimate_.lost);
  }
  watch_for_clean_link(report, now);

  group_size_ = max_group_size;
  while (group_size_ > min_group_size && rows_needed(group_size_) > max_parity_rows) {
    group_size_ /= 2;
  }
}

std::size_t ParityControl::rows_for(std::size_t count) const {
  // Three rows beyond the half let even a single frame outlive a burst of three.
  return std::clamp<std::size_t>(rows_needed(count), 1, std::min(max_parity_rows, 3 + count / 2));
}

std::size_t ParityControl::rows_needed(std::size_t count) const {
  const auto data = static_cast<double>(count);
  const double burst_chance = untested_ ? presumed_loss : estimate_.burst_chance();
  double rows = 0;
  // Parity frames are lost too, so the second round counts those that the first asked for.
  for (int round = 0; round < 2; ++round) {
    const std::size_t bursts =
        poisson_quantile((data + rows) * burst_chance, residual_target * data, max_parity_rows + 1);
    rows = std::round(static_cast<double>(bursts) * estimate_.burst_length());
  }
  return static_cast<std::size_t>(rows);
}

void ParityControl::measure_rate(Time now) {
  const Seconds elapsed = now - last_report_;
  if (elapsed <= 0s) return;
  const double kept = std::exp(-elapsed / rate_memory);
  rate_ = rate_ * kept + (1 - kept) * static_cast<double>(octets_sent_) / elapsed.count();
  octets_sent_ = 0;
  last_report_ = now;
}

void ParityControl::watch_for_clean_link(const Report& report, Time now) {
  // While a queue stands all loss counts as the queue's, although the random loss goes on.
  const bool is_measured = reference_.bursts >= measured_bursts;
  if (report.lost > 0 || (is_measured && report.queued_lost > 0)) {
    lossy_ = estimate_.bursts > 0 && estimate_.loss() <= max_random_loss;
    untested_ = false;
    last_loss_ = now;
    clean_frames_ = 0;
    clean_frames_needed_ =
        clean_bursts / std::max(estimate_.burst_chance(), clean_bursts / max_clean_frames);
    return;
  }
  clean_frames_ += 1.0 * report.frames + report.queued_frames;
  const bool is_long_clean = !untested_ && now - last_loss_ >= clean_time;
  if (clean_frames_ >=
      (is_long_clean ? min_frames : std::max(clean_frames_needed_, min_clean_frames))) {
    forget_loss();
    estimate_.frames = clean_frames_;
  }
}

void ParityControl::watch_queue(const Report& report, Time now) {
  const double explained = 2 * estimate_.loss() * report.queued_frames;
  queue_excess_ = std::max(0.0, queue_excess_ + report.queued_lost - explained);
  if (queue_excess_ < max_excess_bursts * estimate_.burst_length()) return;
  queue_excess_ = 0;
  queue_pause_end_ = now + queue_pause;
}

// A policer or a short queue drops frames without delaying them. Parity hides that from TCP, which
// sends more and so loses more, whereas random loss is the same at any rate. A pause shows which.
void ParityControl::watch_loss_against_rate(const Report& report, Time now) {
  if (reference_.bursts < measured_bursts) {
    reference_.add(report, 1);
    reference_rate_ = rate_;
    const bool pause_has_not_helped =
        reference_.bursts >= measured_bursts && reference_.loss() >= 0.7 * loss_before_pause_;
    if (now < rate_pause_end_ && pause_has_not_helped) rate_pause_end_ = long_ago;
    return;
  }
  if (estimate_.loss() <= max_loss_growth * reference_.loss()) return;
  if (rate_ <= reference_rate_ || now < rate_pause_end_) {
    reference_ = estimate_;
    return;
  }
  const bool is_relapse = now - rate_pause_end_ < max_rate_pause;
  rate_pause_ = is_relapse ? std::min(2 * rate_pause_, max_rate_pause) : first_rate_pause;
  rate_pause_end_ = now + rate_pause_;
  loss_before_pause_ = estimate_.loss();
  forget_loss();
}

void ParityControl::forget_loss() {
  untested_ = lossy_ = false;
  estimate_ = {};
  reference_ = {};
}

}  // namespace bloat::repair
