#pragma once

#include <poll.h>
#include <sys/socket.h>

#include "daemon/carrier/websocket/streams.hpp"

namespace bloat::test {

/// Streams, and what they have reported.
struct StreamLog final : daemon::Streams::Events {
  void opened(daemon::StreamId /*stream*/) override { ++opened_streams; }
  void received(daemon::StreamId /*stream*/, Bytes message) override {
    octets.insert(octets.end(), message.begin(), message.end());
    largest_message = std::max(largest_message, message.size());
  }
  void closed(daemon::StreamId stream, const std::string& cause) override {
    closed_for = cause;
    streams.close(stream);
  }

  /// Takes events until `done` holds. False if none comes for ten seconds.
  template <class Condition>
  bool await(Condition done) {
    for (pollfd bell{streams.descriptor(), POLLIN}; !done(); streams.poll(*this)) {
      if (poll(&bell, 1, 10'000) == 0) return false;
    }
    return true;
  }

  daemon::Streams streams;
  int opened_streams = 0;
  Buffer octets;
  std::size_t largest_message = 0;
  std::optional<std::string> closed_for;
};

inline std::pair<UniqueFd, UniqueFd> connected_sockets() {
  std::array<int, 2> ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends.data());
  return {UniqueFd(ends[0]), UniqueFd(ends[1])};
}

}  // namespace bloat::test
