#pragma once

#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Decides when a port is held down, so that its partner sees the far end's loss of link, and what
/// the far end is told.
///
/// A port that is held down has no carrier. If that were reported, each end would hold the other
/// down for ever. So only a port that had a carrier is held down, and it goes on counting as linked
/// until it has been up again for long enough to get one.
class LinkPassThrough {
 public:
  /// `wake_time` is the longest that the port takes to get its carrier after it is set up.
  explicit LinkPassThrough(Duration wake_time) : wake_time_(wake_time) {}

  void update(bool has_carrier, bool far_link, Time now) {
    if (state_ == State::held) {
      if (!far_link) return;
      state_ = State::waking;
      awake_by_ = now + wake_time_;
      return;
    }
    const bool waking = state_ == State::waking && now < awake_by_;
    if (!has_carrier && !waking) {
      state_ = State::unplugged;
    } else if (!far_link) {
      state_ = State::held;
    } else if (has_carrier) {
      state_ = State::linked;
    }
  }

  [[nodiscard]] bool holds_down() const { return state_ == State::held; }
  [[nodiscard]] bool link_up() const { return state_ != State::unplugged; }

 private:
  enum class State : std::uint8_t { unplugged, linked, held, waking };

  Duration wake_time_;
  State state_ = State::unplugged;
  Time awake_by_;
};

}  // namespace bloat::daemon
