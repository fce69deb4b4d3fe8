// What the packet thread and the thread of the streams share.
#pragma once

#include <sys/eventfd.h>

#include <mutex>

#include "daemon/carrier/websocket/streams.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {

/// The messages and the news of one stream. All of it is guarded by the Switchboard's mutex.
struct StreamMailbox {
  DatagramBatch outbox;
  Time outbox_since;  ///< When its oldest message came.
  DatagramBatch inbox;

  bool is_trusted = false;
  bool is_writing = false;  ///< The stream will come back to the outbox by itself.
  bool is_paused = false;   ///< It reads no more until its inbox has been taken.
  bool was_full = false;

  bool is_listed = false;  ///< Among those with news.
  bool has_opened = false;
  std::optional<std::string> closed_for;
};

struct Switchboard {
  /// Lists a stream for the packet thread, and wakes that. The caller holds the mutex.
  void ring(StreamId stream, StreamMailbox& mailbox) {
    if (std::exchange(mailbox.is_listed, true)) return;
    if (with_news.empty()) eventfd_write(bell.get(), 1);
    with_news.push_back(stream);
  }

  std::mutex mutex;
  const UniqueFd bell{or_throw(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "eventfd")};
  std::vector<StreamId> with_news;
};

}  // namespace bloat::daemon
