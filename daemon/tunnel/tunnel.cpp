#include "daemon/tunnel/tunnel.hpp"

#include "daemon/routing/icmp.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {

Tunnel::Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
               HostQueries host)
    : settings_(settings),
      layer_(layer_of(settings.mode)),
      device_(device),
      carrier_(carrier),
      peers_(peers),
      host_(std::move(host)),
      outbound_(settings, carrier, peers, ledger_),
      inbound_(settings, carrier, peers, ledger_, outbound_, *this),
      writer_(device, layer_, ledger_),
      signalling_(settings, peers, std::bind_front(&Outbound::send_notice, &outbound_)),
      link_state_(peers, signalling_),
      mesh_({settings, peers, carrier, signalling_, host_}) {
  const std::optional<Location> broadcast = carrier.capabilities().broadcast;
  if (broadcast) peers.learn_on_link(*broadcast);
  if (layer_ == Layer::ethernet) {
    switch_ = std::make_unique<Switch>(settings, peers);
  } else {
    prefix_router_ = std::make_unique<PrefixRouter>(peers, host_, settings.relay);
    if (broadcast) neighbour_router_ = std::make_unique<NeighbourRouter>(peers, host_);
  }
}

Forwarder& Tunnel::forwarder() {
  if (switch_) return *switch_;
  if (peers_.learns()) return *neighbour_router_;
  return *prefix_router_;
}

// From the device to the carrier.

void Tunnel::read_device(Time now) {
  now_ = now;
  device_.read(*this);
  outbound_.flush(now);
}

void Tunnel::take(MutableBytes octets, const Offload& offload) {
  const Packet packet(octets, layer_);
  if (const auto refusal = check_outbound(packet.layers)) {
    return outbound_.drop(octets, offload, *refusal);
  }
  const Forwarder::Pick pick = forwarder().pick(packet, now_);
  if (pick.peers.empty()) {
    answer_unreachable(packet.layers);
    return outbound_.drop(octets, offload, pick.refusal);
  }
  if (pick.notice) signalling_.send(*pick.peers.front(), *pick.notice, now_);
  Peer* const direct =
      pick.peers.size() == 1 ? mesh_.shortcut(*pick.peers.front(), packet.layers, now_) : nullptr;
  send(octets, offload, packet.layers, direct != nullptr ? std::span(&direct, 1) : pick.peers);
}

void Tunnel::send(MutableBytes octets, const Offload& offload, const Layers& layers,
                  std::span<Peer* const> peers) {
  outbound_.send(octets, offload, peers, layers.ip ? layers.ip->traffic_class() : 0, now_);
}

std::optional<Drop> Tunnel::check_outbound(const Layers& layers) {
  const bool on_link = settings_.carrier->on_link;
  const std::optional<Location> bound_for = carrier_.own_packet(layers);
  if (bound_for && (on_link || peers_.at(*bound_for) != nullptr)) {
    if (!looping_.is_new(now_)) return Drop::routing_loop;
    if (on_link) {
      log::warning("a loop: our own frames come into the tunnel; take the link out of its bridge");
    } else {
      log::warning("a routing loop: the route to {} leads into the tunnel; add one that does not",
                   *bound_for);
    }
    return Drop::routing_loop;
  }
  // A hub's kernel sends redirects for what it passes from peer to peer, which they cannot follow.
  if (layer_ == Layer::ip && layers.ip && is_redirect(*layers.ip)) return Drop::redirect;
  return std::nullopt;
}

void Tunnel::answer_unreachable(const Layers& layers) {
  if (layer_ != Layer::ip || !layers.ip || !icmp_errors_.has_token(now_)) return;
  IcmpBuffer buffer;
  const auto answer = write_unreachable(*layers.ip, buffer);
  if (!answer || !icmp_errors_.take(now_)) return;
  writer_.add({*answer});
  writer_.flush();
}

// From the carrier to the device.

void Tunnel::read_carrier(Time now) {
  now_ = now;
  inbound_.read(now);
  writer_.flush();
  outbound_.flush(now);
}

void Tunnel::retry(Time now) {
  now_ = now;
  inbound_.retry(now);
  writer_.flush();
  outbound_.flush(now);
}

void Tunnel::take(Peer& peer, const Arrival& arrival) {
  const Packet packet(arrival.packet, arrival.layer);
  const Layers& layers = packet.layers;
  if (layers.ip && is_notice(layers)) return take_notice(peer, *layers.ip);
  if (arrival.layer != layer_) {
    signalling_.refuse_mode(peer, now_);
    return ledger_.refuse(peer, arrival, Drop::wrong_mode);
  }
  if (peer.abilities == Abilities{}) signalling_.greet(peer, now_);
  const Peer* entitled = mesh_.vouch(peer, layers, now_);
  if (entitled == nullptr) return ledger_.refuse(peer, arrival, Drop::source_not_allowed);

  const Forwarder::Admission admission =
      forwarder().admit(*entitled, packet, arrival.flooded, now_);
  if (admission.reply) signalling_.reply(peer, *admission.reply, now_);
  if (admission.refusal) return ledger_.refuse(peer, arrival, *admission.refusal);
  if (!admission.for_device && layer_ == Layer::ip && layers.ip && layers.ip->hop_limit() <= 1) {
    answer_time_exceeded(peer, *layers.ip);
    return ledger_.refuse(peer, arrival, Drop::hop_limit);
  }

  ledger_.accept(peer, arrival);
  if (admission.for_device) writer_.add(arrival);
  if (admission.relay_to.empty()) return;
  if (!admission.for_device) mesh_.note_relayed(peer, *admission.relay_to.front(), layers, now_);
  relayed_.assign(arrival.packet.begin(), arrival.packet.end());
  if (layer_ == Layer::ip) std::ignore = lower_hop_limit(relayed_);
  send(relayed_, arrival.offload, layers, admission.relay_to);
}

void Tunnel::answer_time_exceeded(Peer& from, const IpView& packet) {
  const auto own = std::ranges::find(settings_.addresses, packet.is_ipv6,
                                     [](const Prefix& each) { return each.address.is_v6(); });
  if (own == settings_.addresses.end() || !icmp_errors_.has_token(now_)) return;
  IcmpBuffer buffer;
  const auto answer = write_time_exceeded(packet, own->address, buffer);
  if (!answer || !icmp_errors_.take(now_)) return;
  Peer* const sender = &from;
  outbound_.send(MutableBytes(buffer).first(answer->size()), {}, {&sender, 1}, 0, now_);
}

void Tunnel::take_notice(Peer& peer, const IpView& packet) {
  const std::optional<Notice> notice = read_notice(packet);
  if (!notice) return ledger_.drops.count(as_drop(Outcome::bad_checksum));
  if (!signalling_.take(peer, *notice, now_)) return;
  if (neighbour_router_ && peers_.learns()) neighbour_router_->take_notice(peer, *notice, now_);
  if (!settings_.port.empty()) link_state_.take(peer, *notice);
  mesh_.take(peer, *notice, now_);
}

void Tunnel::tick(Time now) {
  now_ = now;
  peers_.forget_silent(now);
  mesh_.tick(now);
  carrier_.tick(now);
  inbound_.tick(now);
  signalling_.tick(now);
  outbound_.tick(now);
}

}  // namespace bloat::daemon
