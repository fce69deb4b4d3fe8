#pragma once

#include <functional>
#include <memory>

#include "bloat/base/unique_fd.hpp"
#include "bloat/codec/datagram_batch.hpp"
#include "common/net/url.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Never used twice.
enum class StreamId : std::uint64_t { none = 0 };

/// The most that one WebSocket message may hold.
inline constexpr std::size_t max_stream_message = 65536;

struct DialPlan {
  Url url;
  std::optional<Url> proxy;
  std::string ca_file;  ///< Empty for the system's authorities.
};

/// WebSocket connections. HTTP, TLS and TCP run on a thread of their own, so that no handshake and
/// no slow connection holds up packets. All calls come from the packet thread, and none waits.
class Streams {
 public:
  class Events {
   public:
    virtual ~Events() = default;
    virtual void opened(StreamId stream) = 0;
    virtual void received(StreamId stream, Bytes message) = 0;
    /// The handler must close() the stream.
    virtual void closed(StreamId stream, const std::string& cause) = 0;
  };

  enum class Queued : std::uint8_t { yes, full, closed };

  Streams();
  ~Streams();

  /// Readable when poll() has something to report, or a full queue has room again.
  [[nodiscard]] int descriptor() const;

  /// Serves a client. Until trust(), only one of its messages is read at a time.
  StreamId accept(UniqueFd socket);
  void trust(StreamId id);
  /// `socket` has begun to connect, to the proxy or else to the URL's host.
  StreamId dial(UniqueFd socket, DialPlan plan);
  /// No event follows.
  void close(StreamId id);

  /// Queues whole records, which may share a message with others.
  Queued send(StreamId id, Bytes records, Time now);
  void poll(Events& events);
  /// Frees the buffers of idle streams.
  void tick(Time now);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bloat::daemon
