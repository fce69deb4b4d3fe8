#include "daemon/service/notifier.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>

#include <cerrno>
#include <cstddef>
#include <cstdlib>

#include "bloat/base/text.hpp"

namespace bloat::daemon {

namespace {

constexpr std::size_t max_pending_notifications = 8;

}  // namespace

Notifier::Notifier() {
  const char* address = std::getenv("NOTIFY_SOCKET");
  if (address != nullptr && (address[0] == '/' || address[0] == '@')) {
    address_ = address;
    if (address_.front() == '@') address_.front() = '\0';
    socket_ = UniqueFd(::socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
  }
  std::uint64_t timeout = 0;
  // systemd asks for a notice in each half of the timeout. Feeding at most twice a period, and at
  // least once, keeps within that however the loop's turns fall.
  if (::sd_watchdog_enabled(0, &timeout) > 0) period_ = std::chrono::microseconds(timeout / 3);
}

void Notifier::ready(std::string_view status_line) {
  notify(fmt::format("READY=1\nSTATUS={}", printable(status_line, 300)));
}

void Notifier::reloading() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  const auto microseconds = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
  notify(fmt::format("RELOADING=1\nMONOTONIC_USEC={}", microseconds));
}

void Notifier::stopping() { notify("STOPPING=1"); }

void Notifier::feed_watchdog(std::chrono::steady_clock::time_point now) {
  send_pending();
  if (!period_ || now < next_feed_ || !pending_.empty()) return;
  next_feed_ = now + *period_ / 2;
  notify("WATCHDOG=1");
}

void Notifier::notify(std::string message) {
  if (!socket_) return;
  if (pending_.size() == max_pending_notifications) pending_.pop_front();
  pending_.push_back(std::move(message));
  send_pending();
}

/// sd_notify() would block while the receiver's queue is full, and no packet would move.
void Notifier::send_pending() {
  for (; !pending_.empty(); pending_.pop_front()) {
    sockaddr_un to{.sun_family = AF_UNIX};
    const std::size_t size =
        offsetof(sockaddr_un, sun_path) + address_.copy(to.sun_path, sizeof to.sun_path);
    const std::string& message = pending_.front();
    const ssize_t sent = ::sendto(socket_.get(), message.data(), message.size(), MSG_NOSIGNAL,
                                  reinterpret_cast<const sockaddr*>(&to), size);
    if (sent < 0 && errno == EAGAIN) return;
  }
}

}  // namespace bloat::daemon
