#pragma once

#include "daemon/control/status.hpp"
#include "daemon/peers/peer.hpp"
#include "daemon/recorder/recorder.hpp"

namespace bloat::daemon {

/// Where every packet is accounted for: in the counters, and in the trace if there is one.
struct Ledger {
  using Way = Recorder::Way;

  Traffic received;
  Traffic sent;
  DropCounters drops;
  std::unique_ptr<Recorder> recorder;

  void count_received(Peer* peer, const Traffic& traffic) {
    add(received, traffic);
    if (peer != nullptr) add(peer->received, traffic);
  }
  void count_sent(Peer* peer, const Traffic& traffic) {
    add(sent, traffic);
    if (peer != nullptr) add(peer->sent, traffic);
  }

  void trace(Way way, Bytes packet) const {
    if (recorder) recorder->packet(way, packet);
  }
  void drop_packet(Way way, Bytes packet, Drop reason, std::size_t count = 1) {
    drops.count(reason, count);
    if (recorder) recorder->dropped_packet(way, packet, to_string(reason));
  }
  void drop_datagram(Bytes datagram, Drop reason) {
    drops.count(reason);
    if (recorder) recorder->dropped_datagram(datagram, to_string(reason));
  }

 private:
  static void add(Traffic& total, const Traffic& more) {
    total.packets += more.packets;
    total.octets += more.octets;
    total.datagrams += more.datagrams;
    total.wire_octets += more.wire_octets;
  }
};

}  // namespace bloat::daemon
