#include "daemon/tunnel/inbound.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// Octets a second for the slow XML reader, so that it cannot starve the fast one.
constexpr std::size_t lenient_budget = 8 << 20;

}  // namespace

Inbound::Inbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger,
                 ArrivalSink& sink)
    : carrier_(carrier),
      peers_(peers),
      ledger_(ledger),
      sink_(sink),
      on_link_(carrier.capabilities().broadcast.has_value()),
      decoder_({.verify = settings.verify, .lenient_budget = lenient_budget}) {}

void Inbound::read(Time now) {
  now_ = now;
  carrier_.receive(*this, now);
}

void Inbound::take(Bytes datagram, const Origin& origin) {
  const bool proven = origin.proven != PeerId::none;
  Peer* peer = proven ? peers_.find(origin.proven) : peers_.at(origin.location);
  if (peer == nullptr && !peers_.learns()) {
    log::info("dropping what {} sends: it is not the endpoint of any peer", origin.location);
    return refuse(datagram, Drop::unknown_peer);
  }
  if (peer != nullptr && !origin.flooded) ++peer->counters.frames_received;

  // On a link, the sender may be no peer yet, and it numbers its floods apart from other packets.
  const SenderId sender = on_link_ || peer == nullptr
                              ? SenderId{origin.location.hash() + (origin.flooded ? 1 : 0)}
                              : static_cast<SenderId>(peer->id);
  const Decoded decoded = decoder_.decode(datagram, sender, now_.time_since_epoch());
  if (decoded.outcome == Outcome::pending) {
    return ledger_.count_received(peer, {.datagrams = 1, .wire_octets = datagram.size()});
  }
  if (decoded.outcome != Outcome::ok) {
    log::debug("dropped a datagram from {}: {}", origin.location, as_drop(decoded.outcome));
    return refuse(datagram, as_drop(decoded.outcome));
  }
  sink_.take(hear(peer, origin), {.packet = decoded.packet,
                                  .layer = decoded.layer,
                                  .flooded = origin.flooded,
                                  .traffic = {1, decoded.packet.size(), 1, datagram.size()}});
}

/// Notes that something valid has come from `origin`, whose sender becomes a peer if it is none.
Peer& Inbound::hear(Peer* peer, const Origin& origin) {
  if (peer == nullptr) {
    peer = &peers_.meet(origin.location);
  } else if (origin.proven == PeerId::none) {
    // Of the addresses of a name, the one that speaks is the one that works.
    peers_.move(*peer, origin.location);
  }
  peer->liveness.note_heard(now_);
  return *peer;
}

void Inbound::refuse(Bytes datagram, Drop reason) {
  ledger_.drop_datagram(Ledger::Way::in, datagram, reason);
}

void Inbound::tick(Time now) { decoder_.expire(now.time_since_epoch()); }

void Inbound::count_drops(DropCounters& drops) const {
  drops.count(Drop::reassembly_timeout, decoder_.abandoned_packets());
}

}  // namespace bloat::daemon
