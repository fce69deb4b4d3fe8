#include "daemon/carrier/gateway/send_lanes.hpp"

#include <algorithm>

namespace bloat::daemon {
namespace {

/// A lane that has been idle for this long is taken over before another is opened.
constexpr std::chrono::seconds lane_idle_time{2};
/// A full buffer may take this long to drain.
constexpr std::chrono::seconds lane_drain_time{10};

}  // namespace

void SendLanes::open_all() {
  for (Lane& lane : std::span(lanes_).subspan(1)) lane.socket = open_sending_twin(first_);
}

int SendLanes::socket_for(const IpAddress& destination, Time now) {
  if (last_->destination != destination) {
    Lane* lane = std::ranges::find(lanes_, destination, &Lane::destination);
    if (lane == lanes_.end()) {
      lane = std::ranges::find_if(
          lanes_, [now](const Lane& each) { return now - each.held_until > lane_idle_time; });
    }
    if (lane == lanes_.end()) lane = std::ranges::min_element(lanes_, {}, &Lane::held_until);
    if (lane != lanes_.begin() && !lane->destination && !lane->socket) {
      lane->socket = open_sending_twin(first_);
    }
    lane->destination = destination;
    last_ = lane;
  }
  last_->held_until = std::max(last_->held_until, now);
  return (last_->socket ? last_->socket : first_.descriptor).get();
}

void SendLanes::note_full(Time now) { last_->held_until = now + lane_drain_time; }

}  // namespace bloat::daemon
