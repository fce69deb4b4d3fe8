#pragma once

#include <functional>

#include "bloat/base/token_bucket.hpp"
#include "daemon/peers/peer_table.hpp"
#include "daemon/service/log_once.hpp"
#include "daemon/signals/loss_estimate.hpp"
#include "daemon/signals/notice.hpp"

namespace bloat::daemon {

/// Exchanges notices with the peers: keepalives, abilities, and the measures of round trip and
/// loss. Other parts put their own options into notices with send().
class Signalling {
 public:
  /// Sends a notice's packet ahead of the packets that wait for the peer.
  using Send = std::function<void(Peer& peer, Bytes packet, Time now)>;

  Signalling(const FixedSettings& settings, Peers& peers, Send send);

  /// Reads what every notice may hold, and answers a question. False if the rest of the notice
  /// means nothing to us, because the peer is in the other mode.
  bool take(Peer& peer, const Notice& notice, Time now);
  /// For a packet from a peer that has announced nothing. Asks it at once, if that is due.
  void greet(Peer& peer, Time now);
  /// For a packet of the other mode: logs that, and tells the peer.
  void refuse_mode(Peer& peer, Time now);

  /// Sends `notice` with our mode and abilities added.
  void send(Peer& peer, Notice notice, Time now);
  /// Like send(), for a notice that the peer has asked for or caused. Its rate is limited.
  void reply(Peer& peer, const Notice& notice, Time now);

  /// Sends the notices that are due. Call it several times a second.
  void tick(Time now);

 private:
  struct Conversation {
    Time last_notice = long_ago;
    Time last_question = long_ago;
    std::optional<Time> greeted_session;  ///< When the session of the last greeting began.
    /// When a notice last told us what the peer understands, even if that was nothing.
    Time last_answer = long_ago;
    /// The packets sent and received at the last question, to tell an idle peer from a busy one.
    std::uint64_t packets = 0;
    TokenBucket replies{50, std::chrono::seconds(1), 8};
    LossEstimate loss;
    LogOnce wrong_mode;
  };

  [[nodiscard]] Abilities offered_to(const Peer& peer) const;
  [[nodiscard]] bool needs_abilities(const Peer& peer) const;
  [[nodiscard]] bool question_due(const Peer& peer, const Conversation& with, Time now) const;
  void ask(Peer& peer, Time now);
  void keep_alive(Peer& peer, Time now);
  void measure(Peer& peer, const Notice& notice, Time now);
  void log_wrong_mode(const Peer& peer, Time now);

  const FixedSettings& settings_;
  const Layer layer_;
  Peers& peers_;
  Send send_;
  PeerTable<Conversation> conversations_;
};

}  // namespace bloat::daemon
