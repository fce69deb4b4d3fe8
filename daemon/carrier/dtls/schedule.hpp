#pragma once

#include "daemon/carrier/carrier.hpp"
#include "daemon/carrier/dtls/channel.hpp"

namespace bloat::daemon::dtls {

/// Decides when to probe a peer, and when to call it (start a handshake as the client). A peer that
/// has restarted cannot tell us so, since it has lost the session; it shows only by leaving us
/// unanswered.
class Schedule {
 public:
  enum class Need : std::uint8_t {
    none,
    renewal,  ///< The session works, but is old.
    session,  ///< There is none, or it seems dead.
  };

  void note_sent(Time now) { last_sent_ = now; }
  void note_wrong_key(Time now) { wrong_key_ = now; }
  /// For a session that has begun or ended.
  void reset_calls();

  /// Whether to send a probe now.
  [[nodiscard]] bool probe_due(const Peer& peer, const Connection& connection, Time now);
  [[nodiscard]] Need need(const Peer& peer, const Connection* connection, Time now) const;
  /// For a peer that needs a handshake: if it is time for a call, the number of this attempt.
  [[nodiscard]] std::optional<std::size_t> call_due(const Peer& peer, Time now);
  [[nodiscard]] bool is_calling() const { return calls_ > 0; }

  [[nodiscard]] std::optional<HandshakeTrouble> trouble(Time now) const;

 private:
  Time last_sent_ = long_ago;
  Time last_probe_ = long_ago;
  Time first_call_ = long_ago;
  Time last_call_ = long_ago;
  Time wrong_key_ = long_ago;
  std::size_t calls_ = 0;
};

}  // namespace bloat::daemon::dtls
