#include "daemon/peers/peers.hpp"

#include <algorithm>
#include <map>

namespace bloat::daemon {
namespace {

constexpr std::chrono::seconds neighbour_lifetime{300};
constexpr std::chrono::seconds neighbour_patience{2};
constexpr std::chrono::seconds crowded_neighbour_lifetime{5};

std::optional<Location> location_of(const std::optional<Endpoint>& endpoint) {
  const auto* location = endpoint ? std::get_if<Location>(&*endpoint) : nullptr;
  return location != nullptr ? std::optional(*location) : std::nullopt;
}

}  // namespace

void Peers::configure(const ReloadableSettings& settings) {
  ++networks_revision_;
  everybody_.settings.framing = settings.framing;
  everybody_.settings.repair = settings.repair;
  if (learns() && settings.peers.empty()) {
    for (Peer* neighbour : list_) {
      neighbour->settings.framing = settings.framing;
      neighbour->settings.repair = settings.repair;
    }
    return;
  }
  configured_ = settings.peers.size();

  std::map<std::string, Peer*> leaving;
  std::vector<Peer*> introduced;
  for (Peer* peer : list_) {
    if (peer->introduced) {
      introduced.push_back(peer);
    } else {
      leaving.emplace(peer->settings.name, peer);
    }
  }
  list_.clear();
  owners_ = {};
  for (const PeerSettings& wanted : settings.peers) {
    const auto known = leaving.find(wanted.name);
    if (known != leaving.end() && known->second->settings.endpoint == wanted.endpoint &&
        known->second->settings.key == wanted.key) {
      known->second->settings = wanted;
      list_.push_back(known->second);
      leaving.erase(known);
    } else {
      add(wanted);
    }
    for (const Prefix& prefix : wanted.allowed_ips) owners_.insert(prefix, list_.back());
  }
  for (const auto& [name, peer] : leaving) by_id_.erase(PeerId{peer->id});
  list_.insert(list_.end(), introduced.begin(), introduced.end());
  index_locations();
  index_learned_routes();
}

void Peers::set_learned_routes(Peer& introducer, std::vector<Route> routes) {
  if (routes == introducer.learned_routes) return;
  introducer.learned_routes = std::move(routes);
  ++networks_revision_;
  index_learned_routes();
}

void Peers::index_learned_routes() {
  learned_owners_ = {};
  for (Peer* peer : configured()) {
    for (const Route& route : peer->learned_routes) learned_owners_.insert(route.network, peer);
  }
}

Peer* Peers::introduce(const PeerSettings& settings, std::vector<Location> candidates,
                       const Peer& introducer) {
  const auto has_name = [&](const Peer* peer) { return peer->settings.name == settings.name; };
  if (std::ranges::any_of(list_, has_name)) return nullptr;
  Peer& peer = add(settings);
  peer.introduced = true;
  peer.introducer = introducer.id;
  peer.addresses = std::move(candidates);
  index_locations();
  return &peer;
}

void Peers::remove_introduced(PeerId id) {
  const Peer* peer = find(id);
  if (peer == nullptr || !peer->introduced) return;
  std::erase(list_, peer);
  by_id_.erase(id);
  index_locations();
}

Peer& Peers::add(const PeerSettings& settings) {
  const PeerId id{++last_id_};
  Peer& peer = by_id_[id];
  peer = {.id = id, .settings = settings, .location = location_of(settings.endpoint)};
  if (peer.location) peer.addresses = {*peer.location};
  list_.push_back(&peer);
  return peer;
}

Peer* Peers::find(PeerId id) {
  if (id == everybody_.id) return &everybody_;
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : &found->second;
}

Peer* Peers::find_answering(PeerId id, Time now) {
  Peer* peer = find(id);
  if (peer == nullptr || !learns()) return peer;
  return peer->liveness.unanswered_for(now) < neighbour_patience ? peer : nullptr;
}

Peer* Peers::at(const Location& location) const {
  const auto found = by_location_.find(location);
  return found == by_location_.end() ? nullptr : found->second;
}

Peer& Peers::meet(const Location& location) {
  if (list_.size() >= max_neighbours) return everybody_;
  PeerSettings settings = everybody_.settings;
  settings.name = to_string(location);
  settings.endpoint = location;
  return *(by_location_[location] = &add(settings));
}

void Peers::forget_silent(Time now) {
  if (!learns()) return;
  const auto lifetime =
      list_.size() < max_neighbours ? neighbour_lifetime : crowded_neighbour_lifetime;
  std::erase_if(list_, [&](Peer* peer) {
    if (peer->liveness.silence(now) < lifetime) return false;
    by_location_.erase(peer->addresses.front());
    by_id_.erase(PeerId{peer->id});
    return true;
  });
}

void Peers::reindex(Peer& peer, const Location& location) {
  if (peer.location && at(*peer.location) == &peer &&
      std::ranges::count(peer.addresses, *peer.location) == 0) {
    by_location_.erase(*peer.location);
  }
  if (peer.location != location) ++revision_;
  by_location_[location] = &peer;
}

void Peers::set_addresses(Peer& peer, std::vector<Location> addresses) {
  // Name servers shuffle their answers.
  if (std::ranges::is_permutation(addresses, peer.addresses)) return;
  peer.addresses = std::move(addresses);
  const bool stays = peer.location && (peer.settings.key.has_value() ||
                                       std::ranges::count(peer.addresses, *peer.location) > 0);
  if (!stays && !peer.addresses.empty()) peer.location = peer.addresses.front();
  index_locations();
}

void Peers::index_locations() {
  by_location_.clear();
  for (Peer* peer : list_) {
    for (const Location& address : peer->addresses) by_location_.emplace(address, peer);
    if (peer->location) by_location_[*peer->location] = peer;
  }
  ++revision_;
}

std::vector<IpAddress> Peers::endpoints() const {
  std::vector<IpAddress> addresses;
  for (const auto& [location, peer] : by_location_) {
    if (const auto socket = socket_address_of(location)) {
      addresses.push_back(socket->address);
    }
  }
  return addresses;
}

}  // namespace bloat::daemon
