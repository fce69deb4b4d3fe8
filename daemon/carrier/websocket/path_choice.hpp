#pragma once

#include <cstdint>
#include <optional>

#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Chooses between UDP and a stream for one peer. UDP is used until it fails, and again as soon as
/// probes show that it works in both directions.
class PathChoice {
 public:
  struct Facts {
    bool has_udp = true;           ///< The peer has a UDP address at all.
    bool has_had_session = false;  ///< So silence is not for a wrong key.
    /// Since when the session has waited for an answer, on whichever path.
    std::optional<Time> troubled_since;
    Duration round_trip{};
  };

  struct Steps {
    bool probe_udp = false;
    bool dial = false;
    bool hang_up = false;
  };

  void note_probe_answered(Time now);
  void note_stream_open(Time now);
  void note_stream_closed(Time now);

  /// Call it several times a second.
  Steps advance(const Facts& facts, Time now);

  [[nodiscard]] bool uses_stream() const { return udp_failed_ && stream_ == Stream::open; }

 private:
  enum class Stream : std::uint8_t { closed, dialling, open };

  Steps advance_on_udp(const Facts& facts, Time now);
  Steps advance_without_udp(const Facts& facts, Time now);
  bool probe_due(Duration interval, Time now);

  bool udp_failed_ = false;
  Time udp_changed_ = long_ago;
  Duration hold_{};  // For how long a stream is kept even though probes are answered.
  int answers_ = 0;
  Time last_answer_ = long_ago;
  Time last_probe_ = long_ago;

  Stream stream_ = Stream::closed;
  Time stream_changed_ = long_ago;
  int failed_dials_ = 0;
};

}  // namespace bloat::daemon
