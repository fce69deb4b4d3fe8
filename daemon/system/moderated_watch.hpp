#pragma once

#include <optional>

#include "daemon/system/event_loop.hpp"

namespace bloat::daemon {

/// A watch that moderates its wake-ups, as a network card does its interrupts. A reader that keeps
/// up with a stream would be woken for every few frames, at the expense of whoever delivers them,
/// and could merge little. So while frames pour in, it is woken by a short timer instead. At lower
/// rates nothing waits.
class ModeratedWatch {
 public:
  ModeratedWatch(EventLoop& loop, int descriptor, EventLoop::Handler handler);

  /// The handler says after each batch how many messages it took, and whether that was all.
  void note_batch(std::size_t messages, bool drained);

 private:
  EventLoop& loop_;
  EventLoop::Watch watch_;
  Timer timer_;
  Time window_start_ = long_ago;
  std::size_t in_window_ = 0;
};

}  // namespace bloat::daemon
