#include "daemon/tunnel/outbound.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

/// A queue that has not been used for this long gives its memory back.
constexpr std::chrono::seconds queue_lifetime{2};

}  // namespace

Outbound::Outbound(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger)
    : settings_(settings),
      layer_(layer_of(settings.mode)),
      carrier_(carrier),
      capabilities_(carrier.capabilities()),
      peers_(peers),
      ledger_(ledger) {}

void Outbound::send(MutableBytes packet, const Offload& offload, std::span<Peer* const> peers,
                    std::uint8_t traffic_class, Time now) {
  if (!splitter_.start(packet, offload, layer_ == Layer::ethernet)) {
    return ledger_.drop_packet(Ledger::Way::out, packet, Drop::bad_offload);
  }
  // Where the carrier has no use for the class, it would only cut batches short.
  if (!capabilities_.copies_traffic_class) traffic_class = 0;
  while (const auto segment = splitter_.next()) {
    for (Peer* peer : peers) {
      if (const auto failure = enqueue(*segment, *peer, traffic_class, now)) {
        ledger_.drop_packet(Ledger::Way::out, *segment, *failure);
      } else {
        ledger_.trace(Ledger::Way::out, *segment);
      }
    }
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

std::optional<Drop> Outbound::enqueue(Bytes packet, Peer& peer, std::uint8_t traffic_class,
                                      Time now) {
  if (!peer.location) return Drop::peer_not_ready;
  Sender& sender = activate(peer, *peer.location, now);
  SendQueue& queue = *sender.queue;
  if (!queue.backlogged() && queue.is_large()) queue.flush(carrier_, peer, ledger_, now);
  if (queue.is_full(now)) return Drop::link_busy;

  const Outcome outcome = encode(packet, layer_, peer, sender, now);
  if (outcome != Outcome::ok) return as_drop(outcome);
  queue.push(packet.size(), traffic_class, now);
  peer.liveness.note_sent(now);
  return std::nullopt;
}

void Outbound::send_notice(Peer& peer, Bytes packet, Time now) {
  if (!peer.location) return;
  Sender& sender = activate(peer, *peer.location, now);
  if (encode(packet, Layer::ip, peer, sender, now) == Outcome::ok) {
    sender.queue->push(std::nullopt, 0, now);
  }
}

/// Gives the peer's context a queue, and a place among those that the next flush() serves.
Outbound::Sender& Outbound::activate(Peer& peer, const Location& location, Time now) {
  Sender& sender = senders_[peer];
  if (sender.is_waiting) return sender;
  if (!sender.queue) sender.queue = std::make_unique<SendQueue>();
  sender.max_datagram = max_datagram(location, now);
  sender.is_waiting = true;
  sender.last_used = now;
  waiting_.emplace_back(peer.id, &sender);
  return sender;
}

Outcome Outbound::encode(Bytes packet, Layer layer, const Peer& peer, Sender& sender, Time now) {
  const EncodeOptions options{.max_datagram = sender.max_datagram,
                              .layer = layer,
                              .framing = peer.settings.framing.usual,
                              .strict = settings_.strict,
                              .equal_sizes = capabilities_.wants_equal_sizes};
  const Outcome outcome = encoder_.encode(packet, options, sender.fragments, sender.queue->batch());
  if (outcome == Outcome::link_too_small && too_small_.is_new(now)) {
    log::warning("the way to {} takes only {} octets a datagram; raise its MTU",
                 peer.location.value_or(Location()), options.max_datagram);
  }
  return outcome;
}

std::size_t Outbound::max_datagram(const Location& to, Time now) const {
  const std::size_t size = carrier_.max_datagram(to, now);
  return std::min<std::size_t>(size, settings_.max_datagram.value_or(size));
}

void Outbound::flush(Time now) {
  std::erase_if(waiting_, [&](const auto& entry) {
    Sender& sender = *entry.second;
    if (Peer* peer = peers_.find(entry.first)) {
      sender.queue->flush(carrier_, *peer, ledger_, now);
      if (peer->location && sender.queue->backlogged()) {
        sender.max_datagram = max_datagram(*peer->location, now);
      }
    } else {
      sender.queue->discard(ledger_, Drop::no_peer);
    }
    sender.is_waiting = !sender.queue->empty();
    return !sender.is_waiting;
  });
  // Peers that share a full link take turns at being first.
  if (waiting_.size() > 1) std::rotate(waiting_.begin(), waiting_.begin() + 1, waiting_.end());
}

void Outbound::tick(Time now) {
  capabilities_ = carrier_.capabilities();
  flush(now);
  senders_.forget_gone(peers_);
  for (const Peer* peer : peers_.all()) {
    Sender& sender = senders_[*peer];
    if (!sender.is_waiting && now - sender.last_used > queue_lifetime) sender.queue.reset();
  }
}

}  // namespace bloat::daemon
