#include "daemon/mesh/mesh.hpp"

namespace bloat::daemon {

Mesh::Mesh(const DirectPaths::Context& context) : context_(context) {
  if (context.settings.relay && context.settings.keyed) {
    introducer_.emplace(context.peers, context.signalling);
  }
}

DirectPaths* Mesh::paths_of(const Peer& hub) {
  if (!hub.settings.introducer) return nullptr;
  return &hubs_.try_emplace(hub.id, context_).first->second;
}

Peer* Mesh::shortcut(const Peer& hub, const Layers& packet, Time now) {
  DirectPaths* paths = paths_of(hub);
  return paths != nullptr ? paths->shortcut(packet, now) : nullptr;
}

Peer* Mesh::vouch(Peer& from, const Layers& packet, Time now) {
  if (!from.introduced) {
    if (DirectPaths* paths = paths_of(from)) paths->note_relayed(packet, now);
    return &from;
  }
  Peer* hub = context_.peers.find(from.introducer);
  DirectPaths* paths = hub != nullptr ? paths_of(*hub) : nullptr;
  return paths != nullptr && paths->admits(from, packet, now) ? hub : nullptr;
}

void Mesh::note_relayed(Peer& from, const Peer& to, const Layers& packet, Time now) {
  // In TUN mode the roster tells a site where each address is.
  if (introducer_ && packet.ethernet) {
    introducer_->note_switched(from, to, Station::destination_of(*packet.ethernet), now);
  }
}

void Mesh::take(Peer& peer, const Notice& notice, Time now) {
  if (introducer_) introducer_->take(peer, notice, now);
  if (DirectPaths* paths = paths_of(peer)) paths->take(peer, notice, now);
}

void Mesh::tick(Time now) {
  if (introducer_) introducer_->tick(now);
  for (auto entry = hubs_.begin(); entry != hubs_.end();) {
    Peer* hub = context_.peers.find(entry->first);
    if (hub != nullptr && hub->settings.introducer) {
      (entry++)->second.tick(*hub, now);
      continue;
    }
    entry->second.close();
    if (hub != nullptr) context_.peers.set_learned_routes(*hub, {});
    entry = hubs_.erase(entry);
  }
}

}  // namespace bloat::daemon
