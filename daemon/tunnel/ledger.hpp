#pragma once

#include "bloat/packet/splitter.hpp"
#include "daemon/counters/drops.hpp"
#include "daemon/peers/peer.hpp"
#include "daemon/recorder/recorder.hpp"
#include "daemon/tunnel/arrival.hpp"

namespace bloat::daemon {

/// Where every packet is accounted for: in the counters, and in the trace if there is one.
class Ledger {
 public:
  using Way = Recorder::Way;

  Traffic received;
  Traffic sent;
  DropCounters drops;
  Recorder* recorder = nullptr;

  void count_received(Peer* peer, const Traffic& traffic) {
    received += traffic;
    if (peer != nullptr) peer->counters.received += traffic;
  }
  void count_sent(Peer* peer, const Traffic& traffic) {
    sent += traffic;
    if (peer != nullptr) peer->counters.sent += traffic;
  }

  // Each arrival but a notice ends in one of these two.
  void accept(Peer& peer, const Arrival& arrival) {
    count_received(&peer, arrival.traffic);
    trace(Way::in, arrival.packet, arrival.offload, arrival.layer);
  }
  void refuse(Peer& peer, const Arrival& arrival, Drop reason);

  void trace(Way way, Bytes packet) const {
    if (recorder != nullptr) recorder->packet(way, packet);
  }
  /// Traces each segment of a run.
  void trace(Way way, Bytes packet, const Offload& offload, Layer layer);
  void drop_packet(Way way, Bytes packet, Drop reason, std::size_t count = 1) {
    drops.count(reason, count);
    if (recorder != nullptr) recorder->dropped_packet(way, packet, to_string(reason));
  }
  void drop_datagram(Way way, Bytes datagram, Drop reason) {
    drops.count(reason);
    if (recorder != nullptr) recorder->dropped_datagram(way, datagram, to_string(reason));
  }

 private:
  void split_copy(Bytes packet, const Offload& offload, Layer layer);

  Splitter splitter_;
  Buffer copy_;
};

}  // namespace bloat::daemon
