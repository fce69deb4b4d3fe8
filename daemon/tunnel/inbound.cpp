#include "daemon/tunnel/inbound.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// Octets a second for the slow XML reader, so that it cannot starve the fast one.
constexpr std::size_t lenient_budget = 8 << 20;
/// The frames that are kept for repair are freed after this much silence.
constexpr std::chrono::seconds repair_idle_time{2};

Traffic one_datagram(Bytes datagram) { return {.datagrams = 1, .wire_octets = datagram.size()}; }

}  // namespace

Inbound::Inbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger,
                 Outbound& outbound, ArrivalSink& sink)
    : carrier_(carrier),
      peers_(peers),
      ledger_(ledger),
      outbound_(outbound),
      sink_(sink),
      on_link_(carrier.capabilities().broadcast.has_value()),
      decoder_({.verify = settings.verify, .lenient_budget = lenient_budget}),
      dense_({.verify = settings.verify}) {}

void Inbound::read(Time now) {
  now_ = now;
  carrier_.receive(*this, now);
  retry(now);
}

void Inbound::take(Bytes datagram, const Origin& origin) {
  const bool proven = origin.proven != PeerId::none;
  Peer* peer = proven ? peers_.find(origin.proven) : peers_.at(origin.location);
  if (peer == nullptr && !peers_.learns()) {
    log::info("dropping what {} sends: it is not the endpoint of any peer", origin.location);
    return refuse(datagram, Drop::unknown_peer);
  }
  if (peer != nullptr && !origin.flooded) ++peer->counters.frames_received;
  set_source(peer, origin);

  if (dense::is_probe(datagram)) return take_probe(datagram);
  if (repair::is_report(datagram)) return take_report(datagram);
  if (repair::is_parity(datagram)) return take_parity(datagram);
  if (const auto tagged = repair::read_tagged(datagram)) return take_tagged(datagram, *tagged);
  decode(datagram, one_datagram(datagram));
}

void Inbound::refuse(Bytes datagram, Drop reason) {
  ledger_.drop_datagram(Ledger::Way::in, datagram, reason);
}

void Inbound::refuse_from_source(Bytes datagram, Drop reason) {
  if (source_.peer != nullptr) ++source_.peer->counters.dropped;
  refuse(datagram, reason);
}

void Inbound::set_source(Peer* peer, const Origin& origin) {
  // On a link, a sender numbers its floods apart from other packets.
  const SenderId id = on_link_ || peer == nullptr
                          ? SenderId{origin.location.hash() + (origin.flooded ? 1 : 0)}
                          : static_cast<SenderId>(peer->id);
  if (id != source_.id) dense_.flush(*this);
  source_ = {peer, origin, id};
}

void Inbound::take_probe(Bytes datagram) {
  const std::optional<dense::Probe> probe = dense::read_probe(datagram);
  if (!probe) return refuse_from_source(datagram, as_drop(Outcome::malformed));
  if (source_.peer != nullptr) outbound_.take_probe(*source_.peer, *probe, now_);
}

// Repair. It needs state, which only a known peer has, and never covers floods.

void Inbound::take_report(Bytes datagram) {
  const std::optional<repair::Report> report = repair::read_report(datagram);
  if (!report) return refuse_from_source(datagram, as_drop(Outcome::malformed));
  if (source_.peer != nullptr) outbound_.take_report(*source_.peer, *report, now_);
}

void Inbound::take_parity(Bytes datagram) {
  const std::optional<repair::Parity> parity = repair::read_parity(datagram);
  if (!parity) return refuse_from_source(datagram, as_drop(Outcome::malformed));
  if (source_.peer == nullptr || source_.origin.flooded)
    return refuse_from_source(datagram, Drop::unknown_peer);
  const PeerId peer = source_.peer->id;
  ledger_.count_received(source_.peer, one_datagram(datagram));
  Repair& repair = repair_of_source();
  if (!repair.receiver->take(*parity, now_, *this))
    refuse_from_source(datagram, as_drop(Outcome::bad_fragment));
  watch(repair, peer);
}

void Inbound::take_tagged(Bytes datagram, const repair::Tagged& tagged) {
  if (source_.peer == nullptr || source_.origin.flooded) {
    return decode(tagged.data, one_datagram(datagram));
  }
  const PeerId peer = source_.peer->id;
  ledger_.count_received(source_.peer, one_datagram(datagram));
  Repair& repair = repair_of_source();
  if (!repair.receiver->take(tagged, now_, *this)) {
    refuse_from_source(datagram, as_drop(Outcome::duplicate_fragment));
  }
  watch(repair, peer);
}

Inbound::Repair& Inbound::repair_of_source() {
  Repair& repair = repairs_[*source_.peer];
  if (!repair.receiver) repair.receiver = std::make_unique<repair::Receiver>();
  repair.origin = source_.origin;
  repair.last_frame = now_;
  return repair;
}

void Inbound::watch(Repair& repair, PeerId peer) {
  if (repair.is_waiting || !repair.receiver->deadline()) return;
  repair.is_waiting = true;
  waiting_.push_back(peer);
}

void Inbound::advance(Repair& repair, Peer& peer) {
  set_source(&peer, repair.origin);
  const std::optional<repair::Report> report = repair.receiver->advance(now_, *this);
  if (report) outbound_.send_report(peer, *report, now_);
}

void Inbound::retry(Time now) {
  now_ = now;
  std::erase_if(waiting_, [this](PeerId id) {
    Peer* const peer = peers_.find(id);
    if (peer == nullptr) return true;
    Repair& repair = repairs_[*peer];
    advance(repair, *peer);
    repair.is_waiting = repair.receiver->deadline().has_value();
    return !repair.is_waiting;
  });
  dense_.flush(*this);
}

// Decoding.

void Inbound::decode(Bytes frame, const Traffic& uncounted) {
  Decoded decoded;
  if (dense::is_frame(frame)) {
    decoded.outcome = dense_.read(frame, source_.id, now_.time_since_epoch(), *this);
    if (decoded.outcome == Outcome::ok) return ledger_.count_received(source_.peer, uncounted);
  } else {
    dense_.flush(*this);
    decoded = decoder_.decode(frame, source_.id, now_.time_since_epoch());
  }
  if (decoded.outcome == Outcome::pending) return ledger_.count_received(source_.peer, uncounted);
  if (decoded.outcome != Outcome::ok) {
    log::debug("dropped a datagram from {}: {}", source_.origin.location, as_drop(decoded.outcome));
    return refuse_from_source(frame, as_drop(decoded.outcome));
  }
  deliver({.packet = decoded.packet,
           .layer = decoded.layer,
           .flooded = source_.origin.flooded,
           .traffic = {1, decoded.packet.size(), uncounted.datagrams, uncounted.wire_octets}});
}

void Inbound::take(const dense::Packets& packets) {
  const std::size_t more_headers = (packets.count - 1) * packets.offload.header_size;
  deliver({.packet = packets.octets,
           .layer = packets.layer,
           .flooded = source_.origin.flooded,
           .offload = packets.offload,
           .traffic = {packets.count, packets.octets.size() + more_headers}});
}

/// Something valid has come from the source, which becomes a peer if it is none.
void Inbound::deliver(const Arrival& arrival) {
  if (source_.peer == nullptr) {
    source_.peer = &peers_.meet(source_.origin.location);
  } else if (source_.origin.proven == PeerId::none) {
    // Of the addresses of a name, the one that speaks is the one that works.
    peers_.move(*source_.peer, source_.origin.location);
  }
  Peer& peer = *source_.peer;
  peer.liveness.note_heard(now_);
  outbound_.note_arrival(peer, arrival, now_);
  sink_.take(peer, arrival);
}

void Inbound::tick(Time now) {
  now_ = now;
  decoder_.expire(now.time_since_epoch());
  dense_.expire(now.time_since_epoch());
  repairs_.forget_gone(peers_);
  for (Peer* peer : peers_.all()) {
    if (repairs_.find(peer->id) == nullptr) continue;
    // A receiver that is not waiting holds no frames back, so this delivers none.
    Repair& repair = repairs_[*peer];
    if (repair.is_waiting) continue;
    advance(repair, *peer);
    if (now - repair.last_frame > repair_idle_time) repair.receiver->shrink();
  }
}

void Inbound::count_drops(DropCounters& drops) const {
  drops.count(Drop::reassembly_timeout, decoder_.abandoned_packets() + dense_.abandoned_packets());
}

void Inbound::report(const Peer& peer, PeerStatus& status) const {
  if (const Repair* const repair = repairs_.find(peer.id)) {
    const repair::Receiver& receiver = *repair->receiver;
    status.repair_received = {receiver.loss(), receiver.repaired_frames(), receiver.lost_frames()};
  }
}

}  // namespace bloat::daemon
