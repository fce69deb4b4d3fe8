#pragma once

#include <optional>

#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Whether a peer is there, and how well it is heard.
struct Liveness {
  Time last_heard = long_ago;
  Time last_sent = long_ago;
  /// When we first sent it a packet after last hearing from it.
  std::optional<Time> unanswered_since;
  /// When its DTLS session began. A new one may be with another program.
  Time session_began = long_ago;

  // The rest is measured by notices, so a peer of the first release has none of it.
  /// When we sent the oldest echo request that no reply has followed.
  std::optional<Time> echo_awaited_since;
  std::optional<Duration> round_trip;
  std::optional<double> loss;  ///< The share of its recent datagrams that did not arrive.

  void note_heard(Time now) {
    last_heard = now;
    unanswered_since.reset();
  }
  void note_sent(Time now) {
    last_sent = now;
    if (!unanswered_since) unanswered_since = now;
  }

  [[nodiscard]] Duration silence(Time now) const { return now - last_heard; }
  [[nodiscard]] Duration unanswered_for(Time now) const {
    return now - unanswered_since.value_or(now);
  }
};

}  // namespace bloat::daemon
