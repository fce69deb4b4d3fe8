#include "daemon/mesh/path_state.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr auto path_request_interval = 450ms;
/// How long a request, and then the probes, are repeated.
constexpr auto path_trial = 3s;
/// Echo requests go out twice a second, so this is three of them.
constexpr auto silence_before_detour = 1500ms;
constexpr auto silence_before_close = 5s;
constexpr auto path_idle_lifetime = 10min;
constexpr auto first_path_backoff = 5s;
constexpr auto longest_path_backoff = 80s;

}  // namespace

void PathState::note_asked(Time now) {
  note_traffic(now);
  if (phase_ != Phase::requesting) enter(Phase::requesting, now);
}

void PathState::note_introduced(Time now) {
  note_traffic(now);
  enter(Phase::open, now);
}

void PathState::enter(Phase phase, Time now) {
  phase_ = phase;
  entered_ = now;
  usable_ = false;
  last_usable_ = last_request_ = long_ago;
}

PathState::Step PathState::advance(const Session& session, Time now) {
  if (phase_ == Phase::open) return advance_open(session, now);
  if (phase_ == Phase::idle) {
    if (now < next_attempt_ || now - last_traffic_ > 1s) return Step::none;
    enter(Phase::requesting, now);
  }
  if (now - entered_ > path_trial + 2 * session.round_trip) {
    back_off(now);
    return Step::close;
  }
  if (now - last_request_ < path_request_interval) return Step::none;
  last_request_ = now;
  return Step::request;
}

PathState::Step PathState::advance_open(const Session& session, Time now) {
  usable_ = session.is_established && session.has_answered &&
            session.unanswered < silence_before_detour + session.round_trip;
  if (usable_) {
    last_usable_ = now;
    failures_ = 0;
  }
  if (last_usable_ == long_ago) {
    // A handshake and the first echo take four round trips, each perhaps twice the hub's.
    if (now - entered_ <= path_trial + 8 * session.round_trip) return Step::none;
    back_off(now);
    return Step::close;
  }
  // A site that has ended the session has said so, and need not be waited for.
  if (session.is_established && now - last_usable_ < silence_before_close &&
      now - last_traffic_ < path_idle_lifetime) {
    return Step::none;
  }
  enter(Phase::idle, now);
  return Step::close;
}

void PathState::back_off(Time now) {
  enter(Phase::idle, now);
  const Duration pause = first_path_backoff * (1 << std::min(failures_++, 8));
  next_attempt_ = now + std::min<Duration>(pause, longest_path_backoff);
}

bool PathState::is_of_interest(Time now) const {
  return phase_ != Phase::idle || now - last_traffic_ < path_idle_lifetime;
}

}  // namespace bloat::daemon
