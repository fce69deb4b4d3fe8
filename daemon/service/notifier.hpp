#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "bloat/base/unique_fd.hpp"

namespace bloat::daemon {

/// Tells systemd how the service is doing. Without systemd it does nothing. It never blocks:
/// the last few notifications that found no room are sent by a later feed_watchdog().
class Notifier {
 public:
  Notifier();

  /// At the start, and at the end of every reload, good or bad. `systemctl status` shows the line.
  void ready(std::string_view status_line);
  void reloading();
  void stopping();

  /// How often the packet loop must call feed_watchdog(), if there is a watchdog.
  [[nodiscard]] std::optional<std::chrono::microseconds> watchdog_period() const { return period_; }
  /// Cheap enough for every turn of the loop: it speaks only when it is time to.
  void feed_watchdog(std::chrono::steady_clock::time_point now);

 private:
  void notify(std::string message);
  void send_pending();

  std::string address_;
  UniqueFd socket_;
  std::deque<std::string> pending_;
  std::optional<std::chrono::microseconds> period_;
  std::chrono::steady_clock::time_point next_feed_;
};

}  // namespace bloat::daemon
