#include "daemon/mesh/direct_paths.hpp"

#include "daemon/mesh/candidates.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

constexpr std::size_t max_direct_paths = 256;
/// A station that is heard through the hub may have moved. It is forgotten after this time, unless
/// the hub or its site confirms it.
constexpr std::chrono::milliseconds station_doubt{750};
constexpr std::chrono::milliseconds nat_head_start{100};

}  // namespace

void DirectPaths::take(Peer& hub, const Notice& notice, Time now) {
  if (const auto piece = RosterPiece::read(notice)) take_piece(hub, *piece, now);
  if (const auto introduction = Introduction::read(notice)) {
    take_introduction(hub, *introduction, now);
  }
  if (const auto hint = StationHint::read(notice)) {
    const Site* site = directory_.find(hint->site);
    if (site != nullptr) stations_.put(hint->station, site, now);
  }
}

void DirectPaths::take_piece(Peer& hub, const RosterPiece& piece, Time now) {
  const SiteDirectory::Taken taken = directory_.take(piece);
  context_.signalling.send(hub, {.options = taken.receipt.write().octets()}, now);
  if (!taken.has_changed) return;

  stations_.clear();
  for (auto& [old_site, path] : std::exchange(paths_, {})) {
    const Site* site = directory_.find(path.name);
    if (site != nullptr && site->key_tag == path.key_tag) {
      paths_.emplace(site, std::move(path));
    } else {
      close(path);
    }
  }
  context_.peers.set_learned_routes(hub, directory_.routes(layer_of(context_.settings.mode)));
}

void DirectPaths::take_introduction(Peer& hub, const Introduction& introduction, Time now) {
  Path* path = path_to(directory_.find(introduction.site));
  if (path == nullptr) return;
  if (!introduction.key) {
    path->state.note_asked(now);
    return advance(hub, *path, now);
  }
  const Peer* known = context_.peers.find(path->peer);
  if (known != nullptr && known->settings.key == introduction.key) return;

  close(*path);
  const PeerSettings settings{.name = path->name,
                              .key = introduction.key,
                              .keepalive = hub.settings.keepalive,
                              .framing = hub.settings.framing,
                              .repair = hub.settings.repair};
  std::vector<Location> candidates = candidates_for(introduction, context_.host.local_addresses());
  if (is_behind_other_nat(introduction)) {
    // Linux as a NAT books an unasked datagram as a connection of its own, and must then give its
    // site another port. So each site first opens its own NAT, and waits for the other to do so.
    path->nat = candidates.back();
    candidates.pop_back();
    path->probe_from = now + nat_head_start + hub.liveness.round_trip.value_or(Duration());
    context_.carrier.open_nat(*path->nat, now);
  }
  if (const Peer* peer = context_.peers.introduce(settings, candidates, hub)) path->peer = peer->id;
  path->state.note_introduced(now);
}

DirectPaths::Path* DirectPaths::path_to(const Site* site) {
  if (site == nullptr || site == directory_.self()) return nullptr;
  if (const auto found = paths_.find(site); found != paths_.end()) return &found->second;
  if (paths_.size() >= max_direct_paths) return nullptr;
  return &paths_.emplace(site, Path{site->name, site->key_tag}).first->second;
}

const Site* DirectPaths::site_behind(const Station& station, Time now) const {
  const Site* const* site = stations_.find(station, now);
  return site != nullptr ? *site : nullptr;
}

Peer* DirectPaths::shortcut(const Layers& packet, Time now) {
  const Site* site = nullptr;
  if (packet.ethernet) {
    site = site_behind(Station::destination_of(*packet.ethernet), now);
  } else if (packet.ip) {
    site = directory_.owner_of(packet.ip->destination());
  }
  if (site == nullptr || !directory_.allows(packet, *directory_.self(), *site)) return nullptr;
  Path* path = path_to(site);
  if (path == nullptr) return nullptr;
  path->state.note_traffic(now);
  return path->state.is_usable() ? context_.peers.find(path->peer) : nullptr;
}

bool DirectPaths::admits(const Peer& site, const Layers& packet, Time now) {
  const Site* listed = directory_.find(site.settings.name);
  Path* path = path_to(listed);
  if (path == nullptr || path->peer != site.id ||
      !directory_.allows(packet, *listed, *directory_.self())) {
    return false;
  }
  path->state.note_traffic(now);
  if (!packet.ethernet) return true;
  // Floods take the hub, which bounds their rate.
  const EthernetHeader& header = packet.ethernet->header;
  if (header.destination.is_group() || header.source.is_group()) return false;
  stations_.put(Station::source_of(*packet.ethernet), listed, now);
  return true;
}

void DirectPaths::note_relayed(const Layers& packet, Time now) {
  if (packet.ethernet)
    stations_.expire_by(Station::source_of(*packet.ethernet), now + station_doubt);
}

void DirectPaths::tick(Peer& hub, Time now) {
  for (auto& [site, path] : paths_) advance(hub, path, now);
  std::erase_if(paths_,
                [now](const auto& entry) { return !entry.second.state.is_of_interest(now); });
}

void DirectPaths::probe_nat(Peer& site, Path& path, Time now) {
  if (!path.nat || now < path.probe_from) return;
  std::vector<Location> places = site.addresses;
  places.push_back(*path.nat);
  path.nat.reset();
  context_.peers.set_addresses(site, std::move(places));
}

void DirectPaths::advance(Peer& hub, Path& path, Time now) {
  PathState::Session session{.round_trip = hub.liveness.round_trip.value_or(Duration())};
  Peer* peer = context_.peers.find(path.peer);
  if (peer != nullptr) {
    probe_nat(*peer, path, now);
    const Liveness& liveness = peer->liveness;
    session = {.is_established = context_.carrier.session_with(peer->id) == Session::established,
               .has_answered = liveness.round_trip.has_value(),
               .unanswered = now - liveness.echo_awaited_since.value_or(now),
               .round_trip = liveness.round_trip.value_or(session.round_trip)};
    peer->settings.framing = hub.settings.framing;
    peer->settings.repair = hub.settings.repair;
  }

  const bool was_usable = path.state.is_usable();
  const PathState::Step step = path.state.advance(session, now);
  if (path.state.is_usable() != was_usable) {
    log::info("peer {} is now reached {}", path.name, was_usable ? "through the hub" : "directly");
  }
  if (step == PathState::Step::close) close(path);
  if (step != PathState::Step::request) return;
  const PathRequest request{path.name,
                            offered_addresses(context_.host.local_addresses(),
                                              context_.carrier.capabilities().listening)};
  context_.signalling.send(hub, {.options = request.write().octets()}, now);
}

void DirectPaths::close(Path& path) {
  path.nat.reset();
  context_.peers.remove_introduced(std::exchange(path.peer, PeerId::none));
}

void DirectPaths::close() {
  for (auto& [site, path] : paths_) close(path);
  paths_.clear();
}

}  // namespace bloat::daemon
