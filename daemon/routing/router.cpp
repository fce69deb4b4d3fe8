#include "daemon/routing/router.hpp"

#include <utility>

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t learned_addresses = 8192;
constexpr auto host_lifetime = 30s;
constexpr auto station_lifetime = 300s;  // As in IEEE 802.1D.
constexpr std::size_t remembered_flows = 256;
constexpr auto flow_lifetime = 250ms;
/// A neighbour that leaves us unanswered for so long may have moved. Floods will find it.
constexpr auto neighbour_patience = 2s;

/// DHCP and neighbour discovery use these before a host has an address of its own.
bool is_provisional(const IpAddress& address) {
  const Prefix link_local{Ipv6Address{{0xfe, 0x80}}, 10};
  return address.is_unspecified() || link_local.contains(address);
}

}  // namespace

Router::Router(Peers& peers, Layer layer, ReachFinder find_reach)
    : peers_(peers),
      layer_(layer),
      find_reach_(std::move(find_reach)),
      hosts_(learned_addresses, host_lifetime),
      stations_(learned_addresses, station_lifetime),
      reaches_(remembered_flows, flow_lifetime) {}

std::span<Peer* const> Router::pick(const Layers& layers, Time now) {
  if (peers_.learns()) {
    picked_ = learned_peer(layers, now);
    if (picked_ == nullptr) picked_ = &peers_.everybody();
  } else if (peers_.lone() != nullptr) {
    return peers_.all();
  } else if (layer_ == Layer::ethernet) {
    picked_ = learned_peer(layers, now);
    if (picked_ == nullptr) return peers_.all();
  } else {
    picked_ = layers.ip ? peers_.owner_of(layers.ip->destination()) : nullptr;
    if (picked_ == nullptr) return {};
  }
  return {&picked_, 1};
}

Peer* Router::learned_peer(const Layers& layers, Time now) const {
  if (layers.ethernet) {
    return answering(stations_.find(layers.ethernet->header.destination, now), now);
  }
  return layers.ip ? answering(hosts_.find(layers.ip->destination(), now), now) : nullptr;
}

Peer* Router::answering(const PeerId* id, Time now) const {
  Peer* peer = id != nullptr ? peers_.find(*id) : nullptr;
  if (peer == nullptr || !peers_.learns()) return peer;
  return peer->liveness.unanswered_for(now) < neighbour_patience ? peer : nullptr;
}

Router::Admission Router::admit(const Peer& peer, const Layers& layers, bool flooded, Time now) {
  if (!may_send(peer, layers)) return {Drop::source_not_allowed};
  learn(peer, layers, now);
  return flooded ? admit_flood(layers, now) : Admission{};
}

bool Router::may_send(const Peer& peer, const Layers& layers) const {
  if (peers_.learns() || peer.settings.lone) return true;
  if (layer_ == Layer::ip) return layers.ip && peers_.owner_of(layers.ip->source()) == &peer;

  std::optional<IpAddress> source;
  if (layers.ip) {
    source = layers.ip->source();
  } else if (layers.arp) {
    source = layers.arp->sender();
  }
  if (layers.is_malformed) return peer.settings.allowed_ips.empty();
  if (!source || is_provisional(*source)) return true;
  const Peer* owner = peers_.owner_of(*source);
  return owner == &peer || (owner == nullptr && peer.settings.allowed_ips.empty());
}

void Router::learn(const Peer& peer, const Layers& layers, Time now) {
  if (layers.ethernet) {
    const MacAddress& source = layers.ethernet->header.source;
    if (!source.is_group()) stations_.put(source, peer.id, now);
  } else if (peers_.learns() && layers.ip && layers.ip->source().is_host()) {
    hosts_.put(layers.ip->source(), peer.id, now);
  }
}

/// A bridge drops a frame that is not for it, but a router would forward a copy of the packet or
/// complain. So of all the nodes that see a flooded packet, only the one it is for may take it.
Router::Admission Router::admit_flood(const Layers& layers, Time now) {
  if (layer_ == Layer::ethernet) {
    if (!layers.ethernet || layers.ethernet->header.destination.is_group()) return {};
    return {.reply = Notice{Notice::Kind::alive, layer_}};
  }
  if (!layers.ip) return {};
  const IpAddress destination = layers.ip->destination();
  switch (reach_of(*layers.ip, now)) {
    case Reach::none: return {Drop::not_for_us};
    case Reach::shared: return {};
    case Reach::certain: return {.reply = Notice{Notice::Kind::alive, layer_, destination}};
    case Reach::by_default: break;
  }
  const bool has_rivals = peers_.all().size() > 1;
  return {has_rivals ? std::optional(Drop::not_for_us) : std::nullopt,
          Notice{Notice::Kind::offer, layer_, destination}};
}

Reach Router::reach_of(const IpView& ip, Time now) {
  if (ip.destination().is_group()) return Reach::shared;
  const Flow flow{ip.source(), ip.destination()};
  if (const Reach* known = reaches_.find(flow, now)) return *known;
  const Reach reach = find_reach_(ip.source(), ip.destination());
  reaches_.put(flow, reach, now);
  return reach;
}

void Router::take_notice(const Peer& peer, const Notice& notice, Time now) {
  if (!peers_.learns() || !notice.address.is_host()) return;
  const bool taken = answering(hosts_.find(notice.address, now), now) != nullptr;
  if (notice.kind != Notice::Kind::offer || !taken) hosts_.put(notice.address, peer.id, now);
}

}  // namespace bloat::daemon
