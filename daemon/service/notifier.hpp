#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace bloat::daemon {

/// Tells systemd how the service is doing. Without systemd it does nothing.
class Notifier {
 public:
  Notifier();

  /// At the start, and at the end of every reload, good or bad. `systemctl status` shows the line.
  void ready(std::string_view status_line) const;
  void reloading() const;
  void stopping() const;

  /// How often the packet loop must call feed_watchdog(), if there is a watchdog.
  [[nodiscard]] std::optional<std::chrono::microseconds> watchdog_period() const { return period_; }
  /// Cheap enough for every turn of the loop: it speaks only when it is time to.
  void feed_watchdog(std::chrono::steady_clock::time_point now);

 private:
  std::optional<std::chrono::microseconds> period_;
  std::chrono::steady_clock::time_point next_feed_;
};

}  // namespace bloat::daemon
