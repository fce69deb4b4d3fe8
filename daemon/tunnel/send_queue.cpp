#include "daemon/tunnel/send_queue.hpp"

#include <cstring>

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_queued_octets = 256 << 10;
/// On a slow link, the queue is full once its oldest packet has waited so long.
constexpr auto max_queue_delay = 50ms;
/// A link that takes nothing for so long is no longer waited for, until it takes something.
constexpr auto link_patience = 200ms;

}  // namespace

SendQueue::SendQueue(const FixedSettings& settings, Carrier& carrier, Peers& peers, Ledger& ledger)
    : settings_(settings), carrier_(carrier), peers_(peers), ledger_(ledger) {}

void SendQueue::add(Bytes packet, Peer& peer, std::uint8_t traffic_class, Time now) {
  if (const auto failure = enqueue(packet, layer_of(settings_.mode), peer, traffic_class, now)) {
    return ledger_.drop_packet(Ledger::Way::out, packet, *failure);
  }
  ledger_.trace(Ledger::Way::out, packet);
  peer.note_sent(now);
}

void SendQueue::add(const Notice& notice, Peer& peer, Time now) {
  NoticeBuffer buffer;
  if (enqueue(write_notice(notice, buffer), Layer::ip, peer, 0, now)) return;
  entries_.back().traffic = {};
  peer.last_notice = peer.last_sent = now;
}

std::optional<Drop> SendQueue::enqueue(Bytes packet, Layer layer, Peer& peer,
                                       std::uint8_t traffic_class, Time now) {
  if (!peer.location) return Drop::peer_not_ready;
  // Only ipip has a use for the class, and elsewhere it would cut batches short.
  const Destination to{peer.id, *peer.location,
                       settings_.carrier == CarrierKind::ipip ? traffic_class : std::uint8_t{0}};
  if (!has_room(now)) return Drop::link_busy;

  const EncodeOptions options{.max_datagram = max_datagram(to.location, now),
                              .layer = layer,
                              .framing = peer.settings.framing,
                              .strict = settings_.strict,
                              .equal_sizes = carrier_.wants_equal_sizes()};
  const std::size_t datagrams = batch_.size();
  const std::size_t octets = batch_.octets();
  const Outcome outcome = encoder_.encode(packet, options, peer.fragments, batch_);
  if (outcome == Outcome::link_too_small && too_small_.begins(now)) {
    log::warning("the way to {} takes only {} octets a datagram; raise its MTU", to.location,
                 options.max_datagram);
  }
  if (outcome != Outcome::ok) return as_drop(outcome);
  const Traffic traffic{1, packet.size(), batch_.size() - datagrams, batch_.octets() - octets};
  entries_.push_back({to, batch_.size(), traffic, now});
  return std::nullopt;
}

std::size_t SendQueue::max_datagram(const Location& to, Time now) const {
  const std::size_t size = carrier_.max_datagram(to, now);
  return std::min<std::size_t>(size, settings_.max_datagram.value_or(size));
}

bool SendQueue::has_room(Time now) {
  if (!backlogged_ && batch_.octets() >= max_queued_octets) flush(now);
  return !backlogged_ ||
         (batch_.octets() < max_queued_octets && now - entries_.front().queued < max_queue_delay);
}

void SendQueue::flush(Time now) {
  std::size_t entry = 0;
  std::size_t datagram = 0;
  while (entry < entries_.size()) {
    const std::size_t last = end_of_same_destination(entry);
    const Destination& to = entries_[entry].to;
    const Sent sent = carrier_.send(to, {batch_, datagram, entries_[last - 1].end}, now);
    if (sent.end > datagram) stuck_since_.reset();
    datagram = sent.end;

    Peer* peer = peers_.find(to.peer);
    for (; entry < last && entries_[entry].end <= datagram; ++entry) {
      ledger_.count_sent(peer, entries_[entry].traffic);
    }
    if (entry == last) continue;
    if (worth_waiting(sent.failure, now)) break;

    // Only this packet is given up. The next may be smaller, or luckier.
    if (entries_[entry].traffic.packets > 0) ledger_.drop_datagram(batch_[datagram], sent.failure);
    datagram = entries_[entry++].end;
  }
  keep_only(entry, datagram);
}

std::size_t SendQueue::end_of_same_destination(std::size_t entry) const {
  std::size_t end = entry + 1;
  while (end < entries_.size() && entries_[end].to == entries_[entry].to) ++end;
  return end;
}

bool SendQueue::worth_waiting(Drop failure, Time now) {
  if (failure != Drop::link_busy) return false;
  if (!stuck_since_) stuck_since_ = now;
  if (now - *stuck_since_ < link_patience) return true;
  if (giving_up_.begins(now)) {
    log::warning("the link takes nothing from us; dropping packets until it does");
  }
  return false;
}

void SendQueue::keep_only(std::size_t first_entry, std::size_t first_datagram) {
  backlogged_ = first_entry < entries_.size();
  if (first_datagram == 0) return;
  entries_.erase(entries_.begin(), entries_.begin() + static_cast<std::ptrdiff_t>(first_entry));
  if (!backlogged_) return batch_.clear();

  for (Entry& entry : entries_) entry.end -= first_datagram;
  spare_.clear();
  for (std::size_t i = first_datagram; i < batch_.size(); ++i) {
    std::memcpy(spare_.add(batch_[i].size()).data(), batch_[i].data(), batch_[i].size());
  }
  std::swap(batch_, spare_);
}

}  // namespace bloat::daemon
