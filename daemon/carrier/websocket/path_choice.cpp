#include "daemon/carrier/websocket/path_choice.hpp"

#include <algorithm>

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr auto doubt_before_probe = 700ms;
constexpr auto doubt_before_stream = 1900ms;
/// Some firewalls pass handshakes, and so our probes, but nothing after them.
constexpr auto doubt_despite_probes = 8s;
constexpr auto quick_probe_interval = 240ms;
constexpr auto slow_probe_interval = 2s;
constexpr int answers_for_return = 2;
/// UDP that fails again this soon passes only probes, and is trusted later each time.
constexpr auto relapse_time = 5s;
constexpr auto first_hold = 10s;
constexpr auto longest_hold = 5min;

/// After a return to UDP the stream stays open, for what the other end still sends on it.
constexpr auto stream_linger = 5s;
/// For a dial to succeed, and for an open stream to bring an answer.
constexpr auto stream_patience = 10s;
constexpr auto first_redial = 125ms;
constexpr auto longest_redial = 4s;

}  // namespace

void PathChoice::note_probe_answered(Time now) {
  answers_ = now - last_answer_ > 2 * slow_probe_interval ? 1 : answers_ + 1;
  last_answer_ = now;
}

void PathChoice::note_stream_open(Time now) {
  stream_ = Stream::open;
  stream_changed_ = now;
}

void PathChoice::note_stream_closed(Time now) {
  const bool has_served = stream_ == Stream::open && now - stream_changed_ > longest_redial;
  failed_dials_ = has_served ? 0 : failed_dials_ + 1;
  stream_ = Stream::closed;
  stream_changed_ = now;
}

PathChoice::Steps PathChoice::advance(const Facts& facts, Time now) {
  udp_failed_ |= !facts.has_udp;
  const Steps steps = udp_failed_ ? advance_without_udp(facts, now) : advance_on_udp(facts, now);
  if (steps.hang_up) note_stream_closed(now);
  return steps;
}

PathChoice::Steps PathChoice::advance_on_udp(const Facts& facts, Time now) {
  const Time trouble_began = std::max(facts.troubled_since.value_or(now), udp_changed_);
  const Duration doubt = now - std::max(trouble_began, last_answer_);
  if (doubt >= doubt_before_stream + 2 * facts.round_trip ||
      (facts.has_had_session &&
       now - trouble_began >= doubt_despite_probes + 4 * facts.round_trip)) {
    const bool relapsed = trouble_began - udp_changed_ < relapse_time;
    hold_ = relapsed ? std::clamp<Duration>(2 * hold_, first_hold, longest_hold) : 0s;
    udp_failed_ = true;
    udp_changed_ = now;
    answers_ = failed_dials_ = 0;
    return advance_without_udp(facts, now);
  }
  return {.probe_udp = doubt >= doubt_before_probe + facts.round_trip &&
                       probe_due(quick_probe_interval, now),
          .hang_up = stream_ != Stream::closed && now - udp_changed_ >= stream_linger};
}

PathChoice::Steps PathChoice::advance_without_udp(const Facts& facts, Time now) {
  const bool is_answered = now - last_answer_ <= 2 * slow_probe_interval;
  // A handshake that is under way on the stream would not survive the move.
  const bool may_leave =
      stream_ == Stream::open
          ? now - udp_changed_ >= hold_ && now - facts.troubled_since.value_or(now) < 1s
          : stream_ == Stream::closed || now - udp_changed_ >= 1s;
  if (facts.has_udp && is_answered && answers_ >= answers_for_return && may_leave) {
    udp_failed_ = false;
    udp_changed_ = now;
    return {};
  }

  const bool confirms = is_answered && answers_ > 0 && answers_ < answers_for_return;
  Steps steps{.probe_udp = facts.has_udp &&
                           probe_due(confirms ? quick_probe_interval : slow_probe_interval, now)};
  if (stream_ == Stream::closed) {
    const Duration pause = first_redial * ((1 << std::min(failed_dials_, 8)) - 1);
    steps.dial = now - stream_changed_ >= std::min<Duration>(pause, longest_redial);
    if (!steps.dial) return steps;
    stream_ = Stream::dialling;
    stream_changed_ = now;
  } else {
    const Time waiting = stream_ == Stream::open ? facts.troubled_since.value_or(now) : long_ago;
    steps.hang_up =
        now - std::max(waiting, stream_changed_) > stream_patience + 4 * facts.round_trip;
  }
  return steps;
}

bool PathChoice::probe_due(Duration interval, Time now) {
  if (now - last_probe_ < interval) return false;
  last_probe_ = now;
  return true;
}

}  // namespace bloat::daemon
