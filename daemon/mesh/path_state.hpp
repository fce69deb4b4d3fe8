#pragma once

#include <algorithm>
#include <cstdint>

#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// When to ask for a direct path to one site, when to use it, and when to give it up.
class PathState {
 public:
  enum class Step : std::uint8_t {
    none,
    request,  ///< Ask the hub for an introduction.
    close,    ///< Forget the session.
  };

  /// What is known of the session with the site.
  struct Session {
    bool is_established = false;
    bool has_answered = false;  ///< An echo request of ours has come back.
    Duration unanswered{};      ///< For how long the latest ones have not.
    Duration round_trip{};      ///< Its own, or else the hub's.
  };

  /// A packet is on its way to or from the site.
  void note_traffic(Time now) { last_traffic_ = now; }
  /// The site has asked for a path, so it waits for our request.
  void note_asked(Time now);
  void note_introduced(Time now);

  /// Call it several times a second.
  Step advance(const Session& session, Time now);

  [[nodiscard]] bool is_usable() const { return usable_; }
  /// Whether there has been traffic or a path lately.
  [[nodiscard]] bool is_of_interest(Time now) const;

 private:
  enum class Phase : std::uint8_t { idle, requesting, open };

  Step advance_open(const Session& session, Time now);
  void enter(Phase phase, Time now);
  void back_off(Time now);

  Phase phase_ = Phase::idle;
  bool usable_ = false;
  Time entered_ = long_ago;
  Time last_usable_ = long_ago;
  Time last_traffic_ = long_ago;
  Time last_request_ = long_ago;
  Time next_attempt_ = long_ago;
  int failures_ = 0;
};

}  // namespace bloat::daemon
