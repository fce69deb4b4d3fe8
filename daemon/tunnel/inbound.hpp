#pragma once

#include "bloat/codec/dense/reader.hpp"
#include "daemon/repair/receiver.hpp"
#include "daemon/tunnel/outbound.hpp"

namespace bloat::daemon {

class ArrivalSink {
 public:
  virtual ~ArrivalSink() = default;
  /// The packet lasts only for this call.
  virtual void take(Peer& peer, const Arrival& arrival) = 0;
};

/// Turns the carrier's datagrams into the packets of peers:
///
///     carrier -> find peer -> repair -> reassemble, decode
class Inbound final : private DatagramSink, private repair::FrameSink, private dense::Sink {
 public:
  /// `outbound` sends the reports of loss, and is told what arrives.
  Inbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger,
          Outbound& outbound, ArrivalSink& sink);

  /// Reads one batch.
  void read(Time now);
  /// Whether a gap waits to be repaired or reported. While one does, call retry() often.
  [[nodiscard]] bool waiting() const { return !waiting_.empty(); }
  void retry(Time now);
  void tick(Time now);

  /// Adds the packets whose fragments did not all come.
  void count_drops(DropCounters& drops) const;
  /// Fills in what repair has done for the peer's frames.
  void report(const Peer& peer, PeerStatus& status) const;

 private:
  /// Whose frames are being read. On a link, the sender may be no peer yet.
  struct Source {
    Peer* peer = nullptr;
    Origin origin;
    SenderId id{};
  };
  /// For a peer that tags its frames.
  struct Repair {
    std::unique_ptr<repair::Receiver> receiver;
    Origin origin;
    Time last_frame = long_ago;
    bool is_waiting = false;  ///< It is listed in `waiting_`.
  };

  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override;
  void refuse_from_source(Bytes datagram, Drop reason);
  void set_source(Peer* peer, const Origin& origin);

  void take_probe(Bytes datagram);
  void take_report(Bytes datagram);
  void take_parity(Bytes datagram);
  void take_tagged(Bytes datagram, const repair::Tagged& tagged);
  Repair& repair_of_source();
  void watch(Repair& repair, PeerId peer);
  void advance(Repair& repair, Peer& peer);

  void take_frame(Bytes frame) override { decode(frame, {}); }
  /// `uncounted` is the datagram, if it has not been counted as received yet.
  void decode(Bytes frame, const Traffic& uncounted);
  void take(const dense::Packets& packets) override;
  void deliver(const Arrival& arrival);

  Carrier& carrier_;
  Peers& peers_;
  Ledger& ledger_;
  Outbound& outbound_;
  ArrivalSink& sink_;
  const bool on_link_;
  Decoder decoder_;
  dense::Reader dense_;
  PeerTable<Repair> repairs_;
  std::vector<PeerId> waiting_;
  // Of the call in progress:
  Time now_;
  Source source_;
};

}  // namespace bloat::daemon
