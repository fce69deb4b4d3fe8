#include <unistd.h>

#include "daemon/tunnel/tunnel.hpp"

namespace bloat::daemon {
namespace {

PeerStatus describe_peer(const Peer& peer, const Carrier& carrier, Time now) {
  PeerStatus status{.name = peer.settings.name,
                    .endpoint = peer.location ? Endpoint(*peer.location) : peer.settings.endpoint,
                    .allowed_ips = peer.settings.allowed_ips,
                    .framing = peer.settings.framing,
                    .session = carrier.session_with(peer.id),
                    .received = peer.counters.received,
                    .sent = peer.counters.sent,
                    .round_trip = peer.liveness.round_trip,
                    .loss = peer.liveness.loss};
  for (const Route& route : peer.learned_routes) status.learned_ips.push_back(route.network);
  if (peer.over_stream) status.path = "websocket";
  if (const auto trouble = carrier.handshake_trouble(peer.id))
    status.handshake = to_string(*trouble);
  if (peer.liveness.last_heard != long_ago) {
    status.last_heard = std::chrono::floor<std::chrono::milliseconds>(peer.liveness.silence(now));
  }
  return status;
}

/// Marks the sites that are reached through their hub, and adds those that have no path at all.
void describe_sites(const Mesh& mesh, std::vector<PeerStatus>& peers) {
  mesh.for_each_site([&](const std::string& name, bool is_direct) {
    auto site = std::ranges::find(peers, name, &PeerStatus::name);
    if (site == peers.end()) {
      site = peers.insert(site, {.name = name, .session = Session::connecting});
    }
    if (!is_direct) site->path = "hub";
  });
}

std::vector<StationStatus> describe_stations(const Switch& learner, Peers& peers, Time now) {
  std::vector<StationStatus> stations;
  learner.stations().for_each(now, [&](const Station& station, PeerId port, Duration age) {
    if (const Peer* peer = peers.find(port)) {
      stations.push_back({station.mac, station.vlan, peer->settings.name,
                          std::chrono::floor<std::chrono::seconds>(age)});
    }
  });
  return stations;
}

}  // namespace

void Tunnel::report(Status& status, Time now) {
  status.pid = getpid();
  status.received = ledger_.received;
  status.sent = ledger_.sent;
  status.drops = ledger_.drops;
  inbound_.count_drops(status.drops);
  carrier_.count_kernel_drops(status.drops);

  status.offloads = carrier_.offloads();
  if (device_.offloads()) status.offloads.insert(status.offloads.begin(), {"checksum", "tso"});

  std::optional<std::size_t> smallest;
  if (const auto& broadcast = peers_.everybody().location; broadcast && peers_.learns()) {
    smallest = outbound_.max_datagram(*broadcast, now);
  }
  for (const Peer* peer : peers_.all()) {
    status.peers.push_back(describe_peer(*peer, carrier_, now));
    outbound_.report(*peer, status.peers.back(), now);
    inbound_.report(*peer, status.peers.back());
    if (!peer->location) continue;
    const std::size_t max_datagram = outbound_.max_datagram(*peer->location, now);
    status.peers.back().max_datagram = max_datagram;
    smallest = std::min(smallest.value_or(SIZE_MAX), max_datagram);
  }
  status.max_datagram = smallest.value_or(0);
  describe_sites(mesh_, status.peers);
  if (switch_) status.stations = describe_stations(*switch_, peers_, now);
}

}  // namespace bloat::daemon
