#pragma once

#include <map>

#include "daemon/carrier/driver.hpp"
#include "daemon/carrier/websocket/stream_address.hpp"

namespace bloat::daemon {

/// The TCP listener, and the connections that have come to it. One that has not yet proved a key is
/// a stranger. Strangers are bounded in number, size and time, and only ever displace each other.
class Callers {
 public:
  static Result<UniqueFd> listen(const SocketAddress& wanted, SocketMark mark);
  Callers(const CarrierContext& context, UniqueFd listener, Streams& streams);

  /// Null for a stream that is not a caller's.
  [[nodiscard]] const Location* location_of(StreamId stream) const;
  [[nodiscard]] StreamId stream_at(const Location& location) const;

  /// Call it after DTLS has read a message, which may have proved a key.
  void note_message(StreamId stream, std::size_t octets, Time now);
  void close(StreamId stream);
  void tick(Time now);

 private:
  struct Caller {
    Location location;
    Time wanted;  // When it came, or was last the place of a peer.
    bool is_stranger = true;
    std::size_t octets = 0;  // As a stranger.
  };

  void accept();
  void displace_stranger();

  EventLoop& loop_;
  Peers& peers_;
  Streams& streams_;
  UniqueFd listener_;
  EventLoop::Watch watch_;
  std::map<StreamId, Caller> callers_;
  std::unordered_map<Location, StreamId> by_location_;
  std::size_t strangers_ = 0;
  std::uint32_t last_serial_ = 0;
};

}  // namespace bloat::daemon
