#include "daemon/service/notifier.hpp"

#include <fmt/core.h>
#include <systemd/sd-daemon.h>

#include "bloat/base/text.hpp"

namespace bloat::daemon {

Notifier::Notifier() {
  std::uint64_t timeout = 0;
  // systemd asks for a notice in each half of the timeout. Feeding at most twice a period, and at
  // least once, keeps within that however the loop's turns fall.
  if (::sd_watchdog_enabled(0, &timeout) > 0) period_ = std::chrono::microseconds(timeout / 3);
}

void Notifier::ready(std::string_view status_line) const {
  ::sd_notify(0, fmt::format("READY=1\nSTATUS={}", printable(status_line, 300)).c_str());
}

void Notifier::reloading() const {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  const auto microseconds = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
  ::sd_notify(0, fmt::format("RELOADING=1\nMONOTONIC_USEC={}", microseconds).c_str());
}

void Notifier::stopping() const { ::sd_notify(0, "STOPPING=1"); }

void Notifier::feed_watchdog(std::chrono::steady_clock::time_point now) {
  if (!period_ || now < next_feed_) return;
  next_feed_ = now + *period_ / 2;
  ::sd_notify(0, "WATCHDOG=1");
}

}  // namespace bloat::daemon
