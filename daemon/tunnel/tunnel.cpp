#include "daemon/tunnel/tunnel.hpp"

#include "daemon/peers/names.hpp"
#include "daemon/service/log.hpp"
#include "daemon/tunnel/icmp.hpp"

namespace bloat::daemon {
namespace {

using Way = Ledger::Way;

/// Octets a second for the slow reader, so that it cannot starve the fast one.
constexpr std::size_t lenient_budget = 8 << 20;
/// Neighbours must know how many they are, since that decides who may take a flooded packet.
constexpr std::chrono::seconds introduction_interval{60};

/// On a link, a sender numbers its floods apart from what it sends to us alone.
SenderId sender_of(const Origin& origin, const Peer* peer) {
  const auto* mac = std::get_if<MacAddress>(&origin.location);
  if (mac == nullptr) return static_cast<SenderId>(peer->id);
  std::uint64_t number = origin.flooded ? 1 : 0;
  for (const std::uint8_t octet : mac->octets) number = number << 8 | octet;
  return SenderId{number};
}

void complain_of_loop(const Location& bound_for) {
  if (std::holds_alternative<MacAddress>(bound_for)) {
    log::warning("a loop: our own frames come into the tunnel; take the link out of its bridge");
  } else {
    log::warning("a routing loop: the route to {} leads into the tunnel; add one that does not",
                 bound_for);
  }
}

}  // namespace

Tunnel::Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
               Router::ReachFinder find_reach)
    : layer_(layer_of(settings.mode)),
      device_(device),
      carrier_(carrier),
      peers_(peers),
      router_(peers, layer_, std::move(find_reach)),
      queue_(settings, carrier, peers, ledger_),
      decoder_({.verify = settings.verify, .lenient_budget = lenient_budget}),
      writer_(device, layer_, ledger_) {}

// From the device to the carrier.

void Tunnel::read_device(Time now) {
  now_ = now;
  device_.read(*this);
  queue_.flush(now);
}

void Tunnel::take(MutableBytes packet, const Offload& offload) {
  const Headers headers = read_headers(packet, layer_);
  const std::span<Peer* const> peers = router_.pick(headers, now_);
  std::optional<Drop> refusal = check_outbound(headers);
  if (!refusal && peers.empty()) {
    refusal = Drop::no_peer;
    answer_unreachable(packet, headers);
  }

  if (!splitter_.start(packet, offload, layer_ == Layer::ethernet)) {
    return ledger_.drop_packet(Way::out, packet, Drop::bad_offload);
  }
  const std::uint8_t traffic_class = headers.ip ? headers.ip->traffic_class : 0;
  while (const auto segment = splitter_.next()) {
    if (refusal) {
      ledger_.drop_packet(Way::out, *segment, *refusal);
    } else {
      for (Peer* peer : peers) queue_.add(*segment, *peer, traffic_class, now_);
    }
  }
}

std::optional<Drop> Tunnel::check_outbound(const Headers& headers) {
  if (const std::optional<Location> bound_for = carrier_.own_packet(headers)) {
    if (std::holds_alternative<MacAddress>(*bound_for) || peers_.at(*bound_for) != nullptr) {
      if (looping_.begins(now_)) complain_of_loop(*bound_for);
      return Drop::routing_loop;
    }
  }
  // A hub's kernel sends these for what it passes from peer to peer, but they cannot talk directly.
  if (layer_ == Layer::ip && headers.ip && is_redirect(*headers.ip)) return Drop::redirect;
  return std::nullopt;
}

void Tunnel::answer_unreachable(Bytes packet, const Headers& headers) {
  if (!headers.ip || !unreachables_.has_room(now_)) return;
  IcmpBuffer buffer;
  const auto answer = write_unreachable(packet, *headers.ip, buffer);
  if (!answer || !unreachables_.allow(now_)) return;
  writer_.add(*answer);
  writer_.flush();
}

// From the carrier to the device.

void Tunnel::read_carrier(Time now) {
  now_ = now;
  carrier_.receive(*this, now);
  writer_.flush();
  if (!backlogged()) queue_.flush(now);
}

void Tunnel::take(Bytes datagram, const Origin& origin) {
  const bool proven = origin.proven != PeerId::none;
  Peer* peer = proven ? peers_.find(origin.proven) : peers_.at(origin.location);
  if (peer == nullptr && !peers_.automatic()) {
    log::info("dropping what {} sends: it is not the endpoint of any peer", origin.location);
    return refuse(datagram, Drop::unknown_peer);
  }

  const Traffic arrival{.datagrams = 1, .wire_octets = datagram.size()};
  const Decoded decoded =
      decoder_.decode(datagram, sender_of(origin, peer), now_.time_since_epoch());
  if (decoded.outcome == Outcome::pending) return ledger_.count_received(peer, arrival);
  if (decoded.outcome != Outcome::ok) {
    log::debug("dropped a datagram from {}: {}", origin.location, as_drop(decoded.outcome));
    return refuse(datagram, as_drop(decoded.outcome));
  }

  if (peer == nullptr) peer = &peers_.meet(std::get<MacAddress>(origin.location));
  // A name may have several addresses, and the one that speaks is the one that works.
  if (!proven && peer->addresses.size() > 1) peers_.move(*peer, origin.location);
  peer->note_heard(now_);

  const Headers headers = read_headers(decoded.packet, decoded.layer);
  if (const auto notice = read_notice(headers)) return take_notice(*peer, *notice);
  ledger_.count_received(peer, arrival);
  take_packet(*peer, decoded, headers, origin.flooded);
}

void Tunnel::take_packet(Peer& peer, const Decoded& decoded, const Headers& headers, bool flooded) {
  if (decoded.layer != layer_) {
    complain_of_mode(peer);
    reply(peer, {.layer = layer_});
    return ledger_.drops.count(Drop::wrong_mode);
  }
  const Router::Admission admission = router_.admit(peer, headers, flooded, now_);
  if (admission.reply) reply(peer, *admission.reply);
  if (admission.refusal) return ledger_.drop_packet(Way::in, decoded.packet, *admission.refusal);

  ledger_.count_received(&peer, {.packets = 1, .octets = decoded.packet.size()});
  ledger_.trace(Way::in, decoded.packet);
  writer_.add(decoded.packet);
}

// Between daemons.

void Tunnel::take_notice(Peer& peer, const Notice& notice) {
  if (notice.kind == Notice::Kind::question) reply(peer, {.layer = layer_});
  if (notice.layer != layer_) return complain_of_mode(peer);
  router_.take_notice(peer, notice, now_);
}

void Tunnel::complain_of_mode(Peer& peer) const {
  if (!peer.wrong_mode.begins(now_)) return;
  const bool tap = layer_ == Layer::ethernet;
  log::warning("peer {} is in {} mode and we are in {} mode; give both the same --mode",
               peer.settings.name, tap ? Mode::tun : Mode::tap, tap ? Mode::tap : Mode::tun);
}

void Tunnel::reply(Peer& peer, const Notice& notice) {
  if (peer.replies.allow(now_)) queue_.add(notice, peer, now_);
}

void Tunnel::tick(Time now) {
  decoder_.expire(now.time_since_epoch());
  peers_.forget_silent(now);
  carrier_.tick(now);
  if (peers_.automatic() && now - peers_.everybody().last_notice >= introduction_interval) {
    const auto kind = peers_.all().empty() ? Notice::Kind::question : Notice::Kind::alive;
    queue_.add({kind, layer_}, peers_.everybody(), now);
  }
  for (Peer* peer : peers_.all()) {
    const Duration keepalive = peer->settings.keepalive;
    if (needs_question(*peer, now)) {
      queue_.add({Notice::Kind::question, layer_}, *peer, now);
    } else if (keepalive > Duration::zero() && now - peer->last_sent >= keepalive) {
      queue_.add({Notice::Kind::alive, layer_}, *peer, now);
    }
  }
  queue_.flush(now);
}

}  // namespace bloat::daemon
