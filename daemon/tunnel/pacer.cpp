#include "daemon/tunnel/pacer.hpp"

#include <utility>

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// A probe follows the last by at least this time and this many octets.
constexpr auto probe_interval = 4ms;
constexpr std::uint64_t probe_spacing = 24'000;
constexpr int answers_in_round = 4;
constexpr auto idle_time = 50ms;
/// After this long without an answer, all that was known of the path is forgotten.
constexpr auto path_memory = 2s;
/// The least delay rises by this share of the time, which outruns the drift between two clocks.
constexpr int least_delay_creep = 5000;
/// A short rest lets the queue run empty, so that the least delay is measured again.
constexpr auto rest_interval = 2s;
constexpr auto rest_time = 2ms;

/// Pacing begins when the queue has stayed above this delay for this long.
constexpr auto standing_queue = 1ms;
constexpr auto standing_time = 120ms;
/// Above this many octets a second, the queue is more likely a busy processor's than a link's.
constexpr double max_paced_rate = 75e6;

/// While it paces, a queue above this delay is drained.
constexpr auto tolerated_queue = 500us;
/// The estimate of the link's rate grows in each round without a queue, and faster each time.
constexpr double first_growth = 0.002;
constexpr double max_growth = 0.25;
/// The most by which a round goes below the estimate to drain the queue.
constexpr double max_drain = 0.3;
/// The share of that by which the estimate falls, if the queue has not begun to shrink.
constexpr double estimate_gain = 0.15;

/// Pacing ends if it allows less than this share of the measured rate. The delay then has another
/// cause, such as other people's traffic or a radio link, and yielding to it would only cost speed.
constexpr double least_share = 0.98;
constexpr auto cost_check_time = 500ms;
constexpr Duration first_pacing_pause = 250ms;
constexpr Duration max_pacing_pause = 32s;

/// Frames leave in bursts of about this much of the link's time, so that few are partly filled.
constexpr std::chrono::duration<double> min_burst = 1400us;
constexpr std::chrono::duration<double> max_burst = 5ms;

/// `later - earlier` for two numbers of a probe, whichever is really the later.
std::int32_t probe_difference(std::uint32_t later, std::uint32_t earlier) {
  return static_cast<std::int32_t>((later - earlier) << 1) / 2;
}

}  // namespace

std::uint32_t probe_clock(Time now) { return now.time_since_epoch() / 1us % dense::probe_range; }

std::optional<dense::Probe> Pacer::probe(std::uint64_t sent, Time now) {
  // The first probe of a transfer goes at once, to find the path without a queue.
  const bool has_spacing =
      sent - sent_at_probe_ >= probe_spacing || now - last_probe_ > path_memory;
  if (now - last_probe_ < probe_interval || !has_spacing) return std::nullopt;
  last_probe_ = now;
  sent_at_probe_ = sent;
  return dense::Probe{probe_clock(now)};
}

void Pacer::take(std::uint32_t sent_at, const dense::Probe::Answer& answer, Time now) {
  const Seconds queue = queue_delay(answer.arrived - sent_at, now);
  if (probe_difference(sent_at, probe_clock(round_.start)) < 0) return;
  round_.queue = std::min(round_.queue, queue);
  if (++round_.answers < answers_in_round) return;

  if (pace_) {
    adjust(*pace_, now);
  } else {
    watch_for_queue(answer, now);
  }
  round_ = {now};
}

/// How much longer than the quickest a probe has taken.
Pacer::Seconds Pacer::queue_delay(std::uint32_t delay, Time now) {
  const Time previous = std::exchange(last_answer_, now);
  if (now - previous > path_memory) {
    least_delay_ = delay;
    round_ = {now};
    standing_.reset();
    pace_.reset();
  } else {
    least_delay_ += now.time_since_epoch() / 1us / least_delay_creep -
                    previous.time_since_epoch() / 1us / least_delay_creep;
  }
  if (const std::chrono::microseconds fall(probe_difference(least_delay_, delay)); fall > 0us) {
    least_delay_ = delay;
    if (pace_) pace_->last_queue += fall;
  }
  return std::chrono::microseconds(probe_difference(delay, least_delay_));
}

void Pacer::watch_for_queue(const dense::Probe::Answer& answer, Time now) {
  if (round_.queue < standing_queue || now < pause_end_) return standing_.reset();
  if (!standing_) standing_ = answer;
  const Seconds elapsed =
      std::chrono::microseconds(probe_difference(answer.arrived, standing_->arrived));
  if (elapsed < standing_time) return;

  const double rate = probe_difference(answer.octets, standing_->octets) / elapsed.count();
  standing_.reset();
  if (rate <= 0 || rate > max_paced_rate) return;
  pace_ = {.measured = rate,
           .estimate = rate,
           .rate = rate * (1 - max_drain),
           .last_queue = round_.queue,
           .began = now};
}

void Pacer::adjust(Pace& pace, Time now) {
  const Seconds length = std::max<Seconds>(now - round_.start, probe_interval);
  const Seconds last_queue = std::exchange(pace.last_queue, round_.queue);
  // The first probes may have met a queue too, so drain until the delay stops falling.
  if (pace.is_first_drain && round_.queue < last_queue - standing_queue) return;
  if (!std::exchange(pace.is_first_drain, false)) {
    pace.allowed += pace.rate * length.count();
    pace.checked_time += length;
  }

  if (round_.queue < tolerated_queue) {
    if (round_.held_back) {
      pace.growth = std::clamp(1.5 * pace.growth, first_growth, max_growth);
      pace.estimate *= 1 + pace.growth;
    }
    pace.rate = pace.estimate;
  } else {
    const double drain = std::min(round_.queue / length, max_drain);
    if (round_.queue >= last_queue) pace.estimate *= 1 - estimate_gain * drain;
    pace.growth = 0;
    pace.rate = pace.estimate * (1 - drain);
  }
  if (pace.estimate > max_paced_rate) return pace_.reset();

  if (now.time_since_epoch() / rest_interval != round_.start.time_since_epoch() / rest_interval) {
    tokens_ -= pace.rate * Seconds(rest_time).count();
  }
  if (pace.checked_time < cost_check_time) return;
  const double share =
      std::exchange(pace.allowed, 0) / std::exchange(pace.checked_time, {}).count() / pace.measured;
  if (share < least_share) give_up(pace, now);
}

void Pacer::give_up(const Pace& pace, Time now) {
  const bool is_relapse = now - pace.began < max_pacing_pause / 4;
  pause_ = std::clamp(is_relapse ? 2 * pause_ : Duration(), first_pacing_pause, max_pacing_pause);
  pause_end_ = now + pause_;
  // The least delay may have been that of a shorter route.
  least_delay_ += standing_queue / 1us;
  pace_.reset();
}

std::optional<double> Pacer::rate(Time now) const {
  return pace_ && now - last_answer_ <= path_memory ? std::optional(pace_->rate) : std::nullopt;
}

std::size_t Pacer::room(std::uint64_t sent, bool packets_wait, Time now) {
  const auto spent = static_cast<double>(sent - std::exchange(sent_at_fill_, sent));
  const Seconds elapsed = now - std::exchange(last_filled_, now);
  const std::optional<double> pace = rate(now);
  if (!pace) {
    tokens_ = 0;
    return SIZE_MAX;
  }
  // The time between two transfers says nothing about the pace.
  if (!packets_wait && elapsed > idle_time) round_ = {now};
  const double earned = tokens_ - spent + *pace * elapsed.count();
  tokens_ = std::min(earned, *pace * max_burst.count());
  // A daemon that is woken too late leaves the link idle, which is a cost of pacing too.
  if (packets_wait && pace_) pace_->allowed -= earned - tokens_;
  if (tokens_ >= *pace * min_burst.count()) return static_cast<std::size_t>(tokens_) + 1;
  round_.held_back = true;
  return 0;
}

}  // namespace bloat::daemon
