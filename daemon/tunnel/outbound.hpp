#pragma once

#include "daemon/peers/peer_table.hpp"
#include "daemon/tunnel/dense_merger.hpp"
#include "daemon/tunnel/flow_queues.hpp"
#include "daemon/tunnel/peer_sender.hpp"

namespace bloat::daemon {

/// Turns packets into datagrams for peers:
///
///     split -> wait, if the link is busy -> encode -> parity -> carrier
///
/// Dense frames take a run of TCP segments as it is, without the split. Each peer has a sending
/// context of its own, so a slow one holds up no other.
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
  /// The same holds for a report of the loss among the peer's frames.
  void send_report(Peer& peer, const repair::Report& report, Time now);

  // What comes from a peer decides its framing and its parity.
  void note_arrival(const Peer& peer, const Arrival& arrival, Time now);
  void take_report(const Peer& peer, const repair::Report& report, Time now);
  /// Answers the peer's probe, or takes the answer to ours.
  void take_probe(Peer& peer, const dense::Probe& probe, Time now);

  /// Hands all that is queued to the carrier.
  void flush(Time now);
  /// Whether flush() has left packets or an open parity group, and should be called again soon.
  [[nodiscard]] bool backlogged() const { return !active_.empty(); }
  void tick(Time now);

  [[nodiscard]] std::size_t max_datagram(const Location& to, Time now) const;
  /// Fills in what the peer is being sent.
  void report(const Peer& peer, PeerStatus& status, Time now) const;

 private:
  struct Context {
    PeerSender sender;
    bool is_active = false;  ///< It is listed in `active_`, and has buffers.
    Time last_used = long_ago;
    std::size_t room = 0;               ///< The octets that the pacer allows in this burst.
    bool may_send_sparse = false;       ///< One such packet need not wait for the next burst.
    std::unique_ptr<FlowQueues> flows;  ///< Made when the link is busy.

    [[nodiscard]] std::size_t waiting() const { return flows ? flows->size() : 0; }
  };

  [[nodiscard]] bool send_run(Bytes packet, const Offload& offload, Peer& peer,
                              std::uint8_t traffic_class, Time now);
  void send_single(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now);
  void encode(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now);
  void drop_for(Peer& peer, Bytes packet, Drop reason);
  [[nodiscard]] bool has_room(Context& context, Peer& peer, std::size_t size, Time now);
  void send_waiting(Context& context, Peer& peer, Time now);

  Context& activate(const Peer& peer, const Location& location, Time now);
  void begin_burst(Context& context, const Peer& peer, Time now);
  void prepare(PeerSender& sender, const Peer& peer, const Location& location, Time now);
  void deactivate(Context& context);

  const FixedSettings& settings_;
  const Layer layer_;
  Carrier& carrier_;
  Capabilities capabilities_;
  Peers& peers_;
  Ledger& ledger_;
  Splitter splitter_;
  Encoder encoder_;
  DenseMerger merger_;
  std::vector<Peer*> want_segments_;  // Of the packet in progress.
  PeerTable<Context> contexts_;
  std::vector<std::pair<PeerId, Context*>> active_;
  std::vector<PeerSender::Buffers> spare_buffers_;
  LogOnce too_small_;
};

}  // namespace bloat::daemon
