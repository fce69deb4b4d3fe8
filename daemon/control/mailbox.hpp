#pragma once

#include <chrono>
#include <condition_variable>
#include <memory>
#include <mutex>

#include "bloat/base/unique_fd.hpp"
#include "daemon/control/status.hpp"

namespace bloat::daemon {

/// Takes snapshots from the packet thread to those that serve them. Nobody holds its lock for
/// longer than it takes to copy a pointer, and the counters themselves need none.
class Mailbox {
 public:
  /// However often clients ask, the packet thread is interrupted no more often than this.
  static constexpr std::chrono::milliseconds request_spacing{50};
  static constexpr std::chrono::seconds timeout{5};

  /// `wakeup` is an eventfd.
  explicit Mailbox(UniqueFd wakeup) : wakeup_(std::move(wakeup)) {}

  /// Readable while somebody waits in fetch().
  [[nodiscard]] int descriptor() const { return wakeup_.get(); }
  void post(Status status);

  /// Asks for a snapshot and waits for it. Null if none comes in time.
  std::shared_ptr<const Status> fetch();
  /// Ends every fetch(), now and later.
  void close();

 private:
  UniqueFd wakeup_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::shared_ptr<const Status> latest_;
  std::uint64_t posts_ = 0;
  std::chrono::steady_clock::time_point next_request_;
  bool closed_ = false;
};

}  // namespace bloat::daemon
