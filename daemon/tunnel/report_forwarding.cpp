// The part of the status that says where packets go: paths and stations.
#include "daemon/tunnel/tunnel.hpp"

namespace bloat::daemon {

void Tunnel::report_forwarding(Status& status, Time now) {
  for (const Peer* peer : peers_.configured()) {
    if (!peer->over_stream) continue;
    std::ranges::find(status.peers, peer->settings.name, &PeerStatus::name)->path = "websocket";
  }
  mesh_.for_each_site([&](const std::string& name, bool is_direct) {
    auto site = std::ranges::find(status.peers, name, &PeerStatus::name);
    if (site == status.peers.end()) {
      site = status.peers.insert(site, {.name = name, .session = Session::connecting});
    }
    if (!is_direct) site->path = "hub";
  });

  if (!switch_) return;
  switch_->stations().for_each(now, [&](const Station& station, PeerId port, Duration age) {
    if (const Peer* peer = peers_.find(port)) {
      status.stations.push_back({station.mac, station.vlan, peer->settings.name,
                                 std::chrono::floor<std::chrono::seconds>(age)});
    }
  });
}

}  // namespace bloat::daemon
