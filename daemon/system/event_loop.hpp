#pragma once

#include <functional>
#include <initializer_list>
#include <memory>
#include <utility>

#include "bloat/base/unique_fd.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Calls a handler for each descriptor that is ready or has failed. It is level-triggered: a
/// handler does one batch of work and is called again if there is more, so none can starve another.
/// Running out of descriptors or memory here throws std::system_error.
/// It uses epoll itself, since sd-event takes nearly three times as long for each event.
class EventLoop {
 public:
  using Handler = std::function<void()>;

  /// Ends when it is destroyed, which must be before its descriptor is closed. A handler must not
  /// destroy its own watch.
  class Watch {
   public:
    Watch(EventLoop& loop, int descriptor, Handler handler);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    /// While it is paused, the handler is not called for a descriptor that is readable.
    void set_paused(bool paused);
    [[nodiscard]] bool paused() const { return paused_; }
    /// Also calls the handler while the descriptor is writable, as for a stream with a backlog.
    void set_wants_writable(bool wanted);

   private:
    friend EventLoop;
    void update();

    EventLoop& loop_;
    int descriptor_;
    Handler handler_;
    bool paused_ = false;
    bool wants_writable_ = false;
  };

  EventLoop();

  void run();
  void stop() { stopped_ = true; }

  /// When the loop last woke up.
  [[nodiscard]] Time now() const { return now_; }

 private:
  UniqueFd epoll_;
  Time now_ = Clock::now();
  bool stopped_ = false;
  bool watch_ended_ = false;
};

class Timer {
 public:
  Timer(EventLoop& loop, EventLoop::Handler handler);

  void repeat(Duration period) { arm(period, period); }
  /// Does nothing if the timer is already running.
  void start_once(Duration delay);

 private:
  void arm(Duration delay, Duration period);

  UniqueFd timer_;
  bool running_ = false;
  EventLoop::Watch watch_;
};

/// Turns signals into events. Make it before any thread, so that all threads block them.
class Signals {
 public:
  Signals(EventLoop& loop, std::initializer_list<int> signals, std::function<void(int)> handler);

 private:
  UniqueFd signals_;
  EventLoop::Watch watch_;
};

}  // namespace bloat::daemon
