#pragma once

#include <random>

#include "bloat/codec/encoder.hpp"
#include "bloat/packet/splitter.hpp"
#include "daemon/peers/peer_table.hpp"
#include "daemon/tunnel/send_queue.hpp"

namespace bloat::daemon {

/// Turns packets into datagrams for peers:
///
///     split -> encode -> queue -> carrier
///
/// Each peer has a sending context of its own, so a slow one holds up no other.
class Outbound {
 public:
  Outbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger);

  /// Queues `packet` for each of `peers`. It may overwrite the packet.
  void send(MutableBytes packet, const Offload& offload, std::span<Peer* const> peers,
            std::uint8_t traffic_class, Time now);
  /// Counts and traces each segment of `packet` as dropped.
  void drop(MutableBytes packet, const Offload& offload, Drop reason);
  /// A notice is neither counted nor traced, and is queued even when packets are refused.
  void send_notice(Peer& peer, Bytes packet, Time now);

  /// Hands all that is queued to the carrier.
  void flush(Time now);
  /// Whether flush() has left something, and should be called again soon.
  [[nodiscard]] bool backlogged() const { return !waiting_.empty(); }
  void tick(Time now);

  [[nodiscard]] std::size_t max_datagram(const Location& to, Time now) const;

 private:
  /// The sending context of one peer.
  struct Sender {
    FragmentCounter fragments{static_cast<std::uint16_t>(std::random_device()())};
    std::size_t max_datagram = 0;  ///< Of its path.
    bool is_waiting = false;       ///< It is listed in `waiting_`.
    std::unique_ptr<SendQueue> queue;
    Time last_used = long_ago;
  };

  std::optional<Drop> enqueue(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now);
  Sender& activate(Peer& peer, const Location& location, Time now);
  Outcome encode(Bytes packet, Layer layer, const Peer& peer, Sender& sender, Time now);

  const FixedSettings& settings_;
  const Layer layer_;
  Carrier& carrier_;
  Capabilities capabilities_;
  Peers& peers_;
  Ledger& ledger_;
  Splitter splitter_;
  Encoder encoder_;
  PeerTable<Sender> senders_;
  std::vector<std::pair<PeerId, Sender*>> waiting_;
  LogOnce too_small_;
};

}  // namespace bloat::daemon
