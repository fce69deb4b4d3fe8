#include "daemon/tunnel/outbound.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// A context that has not been used for this long gives its memory back.
constexpr std::chrono::seconds context_idle_time{2};
constexpr std::size_t kept_spare_buffers = 8;

dense::LoadGauge::Load load_of(Bytes packet, const Offload& offload, Layer layer) {
  const std::optional<TcpLayout> tcp = TcpLayout::find(packet, layer == Layer::ethernet);
  if (!tcp || offload.segmentation == Offload::Segmentation::none || offload.segment_size == 0 ||
      packet.size() == tcp->payload) {
    return {packet.size(), 1, tcp.has_value()};
  }
  const std::size_t more = (packet.size() - tcp->payload - 1) / offload.segment_size;
  return {packet.size() + more * tcp->payload, 1 + more, true};
}

bool may_be_dense(const Peer& peer) {
  return peer.settings.framing.dense_when_heavy && peer.abilities.has(Ability::dense);
}

bool is_dense(const Peer& peer, const PeerSender& sender, Time now) {
  return may_be_dense(peer) && sender.load.heavy(now) &&
         sender.max_datagram() >= dense::min_frame_size;
}

}  // namespace

Outbound::Outbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger)
    : settings_(settings),
      layer_(layer_of(settings.mode)),
      carrier_(carrier),
      capabilities_(carrier.capabilities()),
      peers_(peers),
      ledger_(ledger),
      merger_(layer_) {}

void Outbound::send(MutableBytes packet, const Offload& offload, std::span<Peer* const> peers,
                    std::uint8_t traffic_class, Time now) {
  // Where the carrier has no use for the class, it would only cut batches short.
  if (!capabilities_.copies_traffic_class) traffic_class = 0;
  want_segments_.clear();
  for (Peer* peer : peers) {
    if (!send_run(packet, offload, *peer, traffic_class, now)) want_segments_.push_back(peer);
  }
  if (want_segments_.empty()) return;

  if (!splitter_.start(packet, offload, layer_ == Layer::ethernet)) {
    return ledger_.drop_packet(Ledger::Way::out, packet, Drop::bad_offload);
  }
  while (const auto segment = splitter_.next()) {
    for (Peer* peer : want_segments_) send_single(*segment, *peer, traffic_class, now);
  }
}

void Outbound::drop(MutableBytes packet, const Offload& offload, Drop reason) {
  if (!splitter_.start(packet, offload, layer_ == Layer::ethernet)) {
    return ledger_.drop_packet(Ledger::Way::out, packet, Drop::bad_offload);
  }
  while (const auto segment = splitter_.next()) {
    ledger_.drop_packet(Ledger::Way::out, *segment, reason);
  }
}

/// Adds the packet to the peer's load, and queues it whole if it can go as one dense run.
bool Outbound::send_run(Bytes packet, const Offload& offload, Peer& peer,
                        std::uint8_t traffic_class, Time now) {
  if (!may_be_dense(peer) || !peer.location) return false;
  Context& context = activate(peer, *peer.location, now);
  PeerSender& sender = context.sender;
  const dense::LoadGauge::Load load = load_of(packet, offload, layer_);
  sender.load.note_sent(load, now);
  if (!load.is_tcp || !offload.needs_checksum || !is_dense(peer, sender, now) ||
      !has_room(context, peer, packet.size(), now)) {
    return false;
  }
  merger_.flush();
  if (!sender.dense_writer(traffic_class, now).add_run(packet, offload)) return false;
  sender.count_dense({load.packets, load.octets});
  peer.liveness.note_sent(now);
  ledger_.trace(Ledger::Way::out, packet, offload, layer_);
  return true;
}

void Outbound::send_single(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now) {
  if (!peer.location) return drop_for(peer, packet, Drop::peer_not_ready);
  if (packet.size() > max_packet_size) return drop_for(peer, packet, as_drop(Outcome::too_large));
  Context& context = activate(peer, *peer.location, now);
  if (has_room(context, peer, packet.size(), now)) return encode(packet, peer, traffic_class, now);

  context.sender.load.note_backlog(now);
  if (!context.flows) context.flows = std::make_unique<FlowQueues>();
  if (!context.flows->push(packet, layer_, traffic_class, now)) {
    drop_for(peer, packet, Drop::link_busy);
  }
}

void Outbound::encode(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now) {
  PeerSender& sender = contexts_[peer].sender;
  if (is_dense(peer, sender, now)) {
    if (traffic_class != sender.traffic_class()) merger_.flush();
    merger_.add(packet, sender.dense_writer(traffic_class, now));
    sender.count_dense({1, packet.size()});
  } else {
    merger_.flush();
    const Outcome outcome = sender.encode(encoder_, packet, traffic_class, now);
    if (outcome == Outcome::link_too_small && peer.location && too_small_.is_new(now)) {
      log::warning("the way to {} takes only {} octets a datagram; raise its MTU", *peer.location,
                   sender.max_datagram());
    }
    if (outcome != Outcome::ok) return drop_for(peer, packet, as_drop(outcome));
  }
  peer.liveness.note_sent(now);
  ledger_.trace(Ledger::Way::out, packet);
}

void Outbound::drop_for(Peer& peer, Bytes packet, Drop reason) {
  ++peer.counters.dropped;
  ledger_.drop_packet(Ledger::Way::out, packet, reason);
}

/// Whether a packet can be encoded at once, without waiting in the flow queues.
bool Outbound::has_room(Context& context, Peer& peer, std::size_t size, Time now) {
  const SendQueue& queue = context.sender.queue();
  if (context.waiting() > 0 || queue.backlogged() || queue.octets() + size > context.room) {
    return false;
  }
  if (!queue.is_large()) return true;
  merger_.flush();
  context.sender.flush(carrier_, peer, ledger_, now);
  return !queue.backlogged();
}

/// Sends what has been encoded, and then as many waiting packets as the link has room for.
void Outbound::send_waiting(Context& context, Peer& peer, Time now) {
  PeerSender& sender = context.sender;
  const SendQueue& queue = sender.queue();
  for (;;) {
    sender.flush(carrier_, peer, ledger_, now);
    if (context.waiting() == 0 && sender.idle()) return;
    // The context stays active, so nothing else brings these up to date.
    if (peer.location) prepare(sender, peer, *peer.location, now);
    if (queue.backlogged()) return;
    begin_burst(context, peer, now);
    if (context.waiting() == 0 && queue.empty()) return;
    std::size_t room = context.room;
    if (room == 0) {
      if (!context.flows->next_is_sparse() || !std::exchange(context.may_send_sparse, false))
        return;
      room = 1;
    }

    for (std::size_t taken = 0;
         context.waiting() > 0 && !queue.is_large() && std::max(taken, queue.octets()) < room;) {
      const FlowQueues::Packet& packet = context.flows->pop();
      taken += packet.octets.size();
      encode(packet.octets, peer, packet.traffic_class, now);
    }
    merger_.flush();
  }
}

void Outbound::send_notice(Peer& peer, Bytes packet, Time now) {
  if (!peer.location) return;
  merger_.flush();
  activate(peer, *peer.location, now).sender.add_notice(encoder_, packet, now);
}

void Outbound::send_report(Peer& peer, const repair::Report& report, Time now) {
  if (!peer.location) return;
  merger_.flush();
  activate(peer, *peer.location, now).sender.add_report(report, now);
}

void Outbound::note_arrival(const Peer& peer, const Arrival& arrival, Time now) {
  if (!may_be_dense(peer)) return;
  contexts_[peer].sender.load.note_received(load_of(arrival.packet, arrival.offload, arrival.layer),
                                            now);
}

void Outbound::take_report(const Peer& peer, const repair::Report& report, Time now) {
  contexts_[peer].sender.take(report, now);
}

void Outbound::take_probe(Peer& peer, const dense::Probe& probe, Time now) {
  if (probe.answer) return contexts_[peer].sender.pacer.take(probe.sent, *probe.answer, now);
  if (!peer.location || settings_.strict) return;
  const auto octets = static_cast<std::uint32_t>(peer.counters.received.wire_octets);
  merger_.flush();
  PeerSender& sender = activate(peer, *peer.location, now).sender;
  if (sender.queue().backlogged()) return;
  sender.add_probe({probe.sent, {{probe_clock(now), octets}}}, now);
}

/// Gives the peer's context buffers, and a place among those that the next flush() serves.
Outbound::Context& Outbound::activate(const Peer& peer, const Location& location, Time now) {
  Context& context = contexts_[peer];
  context.last_used = now;
  if (std::exchange(context.is_active, true)) return context;
  if (!spare_buffers_.empty()) {
    context.sender.swap_buffers(spare_buffers_.back());
    spare_buffers_.pop_back();
  }
  active_.emplace_back(peer.id, &context);
  prepare(context.sender, peer, location, now);
  begin_burst(context, peer, now);
  return context;
}

/// Asks the pacer how much may be sent, and puts its probe in front.
void Outbound::begin_burst(Context& context, const Peer& peer, Time now) {
  PeerSender& sender = context.sender;
  const std::uint64_t sent = peer.counters.sent.wire_octets;
  context.room = peer.location ? sender.pacer.room(sent, context.waiting() > 0, now) : SIZE_MAX;
  if (context.room > 0) context.may_send_sparse = true;
  if (context.room == 0 || !is_dense(peer, sender, now)) return;
  if (const auto probe = sender.pacer.probe(sent, now)) sender.add_probe(*probe, now);
}

void Outbound::prepare(PeerSender& sender, const Peer& peer, const Location& location, Time now) {
  sender.prepare({.max_datagram = max_datagram(location, now),
                  .layer = layer_,
                  .framing = peer.settings.framing.usual,
                  .strict = settings_.strict,
                  .equal_sizes = capabilities_.wants_equal_sizes},
                 settings_.keyed, peer.settings.repair && peer.abilities.has(Ability::repair));
}

void Outbound::deactivate(Context& context) {
  context.is_active = false;
  context.sender.swap_buffers(spare_buffers_.emplace_back());
}

std::size_t Outbound::max_datagram(const Location& to, Time now) const {
  const std::size_t size = carrier_.max_datagram(to, now);
  return std::min<std::size_t>(size, settings_.max_datagram.value_or(size));
}

void Outbound::flush(Time now) {
  merger_.flush();
  std::erase_if(active_, [&](const auto& entry) {
    Context& context = *entry.second;
    if (Peer* peer = peers_.find(entry.first)) {
      send_waiting(context, *peer, now);
    } else {
      context.sender.discard(ledger_, Drop::no_peer, now);
      ledger_.drops.count(Drop::no_peer, context.waiting());
      context.flows.reset();
    }
    const bool is_done = context.sender.idle() && context.waiting() == 0;
    if (is_done) deactivate(context);
    return is_done;
  });
  // Peers that share a full link take turns at being first.
  if (active_.size() > 1) std::rotate(active_.begin(), active_.begin() + 1, active_.end());
}

void Outbound::tick(Time now) {
  capabilities_ = carrier_.capabilities();
  flush(now);
  contexts_.forget_gone(peers_);
  for (const Peer* peer : peers_.all()) {
    Context& context = contexts_[*peer];
    if (context.waiting() == 0) context.flows.reset();
    if (!context.is_active && now - context.last_used > context_idle_time) context.sender.shrink();
  }
  if (spare_buffers_.size() > kept_spare_buffers) spare_buffers_.resize(kept_spare_buffers);
}

void Outbound::report(const Peer& peer, PeerStatus& status, Time now) const {
  const Context* const context = contexts_.find(peer.id);
  const bool dense = context != nullptr && may_be_dense(peer) && context->sender.load.heavy(now);
  status.sending = dense ? "dense" : to_string(peer.settings.framing.usual);
  status.dropped = peer.counters.dropped;
  if (context == nullptr) return;
  status.repair_sent = context->sender.repair_status(now);
  status.paced_rate = context->sender.pacer.rate(now);
}

}  // namespace bloat::daemon
