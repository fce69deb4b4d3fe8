#include "daemon/control/mailbox.hpp"

#include <sys/eventfd.h>

namespace bloat::daemon {

void Mailbox::post(Status status) {
  std::shared_ptr<const Status> snapshot = std::make_shared<Status>(std::move(status));
  const std::lock_guard lock(mutex_);
  eventfd_t requests = 0;
  ::eventfd_read(wakeup_.get(), &requests);
  latest_.swap(snapshot);
  ++posts_;
  next_request_ = std::chrono::steady_clock::now() + request_spacing;
  changed_.notify_all();
}

std::shared_ptr<const Status> Mailbox::fetch() {
  std::unique_lock lock(mutex_);
  const auto answered = [this, seen = posts_] { return closed_ || posts_ != seen; };
  if (!changed_.wait_until(lock, next_request_, answered)) {
    ::eventfd_write(wakeup_.get(), 1);
    if (!changed_.wait_for(lock, timeout, answered)) return nullptr;
  }
  return closed_ ? nullptr : latest_;
}

void Mailbox::close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  changed_.notify_all();
}

}  // namespace bloat::daemon
