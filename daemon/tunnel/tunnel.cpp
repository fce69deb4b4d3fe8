#include "daemon/tunnel/tunnel.hpp"

#include "daemon/routing/icmp.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {

Tunnel::Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
               Router::ReachFinder find_reach)
    : settings_(settings),
      layer_(layer_of(settings.mode)),
      device_(device),
      carrier_(carrier),
      peers_(peers),
      router_(peers, layer_, std::move(find_reach)),
      outbound_(settings, carrier, peers, ledger_),
      inbound_(settings, carrier, peers, ledger_, *this),
      signalling_(settings, peers, std::bind_front(&Outbound::send_notice, &outbound_)),
      writer_(device, layer_, ledger_) {
  if (const auto broadcast = carrier.capabilities().broadcast) peers.learn_on_link(*broadcast);
}

// From the device to the carrier.

void Tunnel::read_device(Time now) {
  now_ = now;
  device_.read(*this);
  outbound_.flush(now);
}

void Tunnel::take(MutableBytes packet, const Offload& offload) {
  const Layers layers = dissect(packet, layer_ == Layer::ethernet);
  if (const auto refusal = check_outbound(layers)) return outbound_.drop(packet, offload, *refusal);
  const std::span<Peer* const> peers = router_.pick(layers, now_);
  if (peers.empty()) {
    answer_unreachable(layers);
    return outbound_.drop(packet, offload, Drop::no_peer);
  }
  outbound_.send(packet, offload, peers, layers.ip ? layers.ip->traffic_class() : 0, now_);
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

void Tunnel::take(Peer& peer, const Arrival& arrival) {
  const Layers layers = dissect(arrival.packet, arrival.layer == Layer::ethernet);
  if (layers.ip && is_notice(layers)) return take_notice(peer, *layers.ip);
  if (arrival.layer != layer_) {
    signalling_.refuse_mode(peer, now_);
    return ledger_.refuse(peer, arrival, Drop::wrong_mode);
  }
  const Router::Admission admission = router_.admit(peer, layers, arrival.flooded, now_);
  if (admission.reply) signalling_.reply(peer, *admission.reply, now_);
  if (admission.refusal) return ledger_.refuse(peer, arrival, *admission.refusal);
  ledger_.accept(peer, arrival);
  writer_.add(arrival);
}

void Tunnel::take_notice(Peer& peer, const IpView& packet) {
  const std::optional<Notice> notice = read_notice(packet);
  if (!notice) return ledger_.drops.count(as_drop(Outcome::bad_checksum));
  if (signalling_.take(peer, *notice, now_)) router_.take_notice(peer, *notice, now_);
}

void Tunnel::tick(Time now) {
  peers_.forget_silent(now);
  carrier_.tick(now);
  inbound_.tick(now);
  signalling_.tick(now);
  outbound_.tick(now);
}

}  // namespace bloat::daemon
