#include "daemon/tunnel/tunnel.hpp"

namespace bloat::daemon {
namespace {

PeerStatus describe_peer(const Peer& peer, Session session, Time now) {
  PeerStatus status{
      .name = peer.settings.name,
      .endpoint = peer.location ? as_endpoint(*peer.location) : peer.settings.endpoint,
      .allowed_ips = peer.settings.allowed_ips,
      .framing = peer.settings.framing,
      .session = session,
      .received = peer.received,
      .sent = peer.sent};
  if (peer.last_heard != long_ago) {
    status.last_heard = std::chrono::floor<std::chrono::milliseconds>(now - peer.last_heard);
  }
  return status;
}

}  // namespace

void Tunnel::report(Status& status, Time now) {
  status.received = ledger_.received;
  status.sent = ledger_.sent;
  status.drops = ledger_.drops;
  status.drops.count(Drop::reassembly_timeout, decoder_.abandoned_packets());
  status.drops.count(Drop::receive_overflow, carrier_.overflows());

  status.offloads = carrier_.offloads();
  if (device_.offloads()) status.offloads.insert(status.offloads.begin(), {"checksum", "tso"});

  std::optional<std::size_t> smallest;
  if (peers_.automatic()) smallest = queue_.max_datagram(MacAddress::broadcast(), now);
  for (const Peer* peer : peers_.all()) {
    status.peers.push_back(describe_peer(*peer, carrier_.session_with(peer->id), now));
    if (!peer->location) continue;
    smallest = std::min(smallest.value_or(SIZE_MAX), queue_.max_datagram(*peer->location, now));
  }
  status.max_datagram = smallest.value_or(0);
}

}  // namespace bloat::daemon
