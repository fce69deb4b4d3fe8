#include "daemon/tunnel/ledger.hpp"

#include <tuple>

namespace bloat::daemon {

void Ledger::refuse(Peer& peer, const Arrival& arrival, Drop reason) {
  count_received(&peer, {0, 0, arrival.traffic.datagrams, arrival.traffic.wire_octets});
  drops.count(reason, arrival.traffic.packets);
  peer.counters.dropped += arrival.traffic.packets;
  // A packet of the other mode does not fit the trace's link type.
  if (recorder == nullptr || reason == Drop::wrong_mode) return;
  split_copy(arrival.packet, arrival.offload, arrival.layer);
  while (const auto segment = splitter_.next()) {
    recorder->dropped_packet(Way::in, *segment, to_string(reason));
  }
}

void Ledger::trace(Way way, Bytes packet, const Offload& offload, Layer layer) {
  if (recorder == nullptr) return;
  if (!offload.needs_checksum) return recorder->packet(way, packet);
  split_copy(packet, offload, layer);
  while (const auto segment = splitter_.next()) recorder->packet(way, *segment);
}

void Ledger::split_copy(Bytes packet, const Offload& offload, Layer layer) {
  copy_.assign(packet.begin(), packet.end());
  std::ignore = splitter_.start(copy_, offload, layer == Layer::ethernet);
}

}  // namespace bloat::daemon
