#include "daemon/tunnel/send_queue.hpp"

#include <cstring>

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_queued_octets = 256 << 10;
/// A link that takes nothing for this long is no longer waited for, until it takes something.
constexpr auto link_patience = 200ms;

}  // namespace

void SendQueue::push(std::optional<Traffic> packets, std::uint8_t traffic_class) {
  const std::size_t first = entries_.empty() ? 0 : entries_.back().end;
  const std::size_t count = batch_.size() - first;
  if (count == 0) return;
  const Traffic traffic =
      packets ? Traffic{packets->packets, packets->octets, count, batch_.run(first, count).size()}
              : Traffic{};
  entries_.push_back({batch_.size(), traffic_class, traffic});
}

bool SendQueue::is_large() const { return batch_.octets() >= max_queued_octets; }

void SendQueue::flush(Carrier& carrier, Peer& peer, Ledger& ledger, Time now) {
  if (!peer.location) {
    peer.counters.dropped += discard(ledger, Drop::peer_not_ready);
    return;
  }
  Destination to{peer.id, *peer.location};
  std::size_t entry = 0;
  std::size_t datagram = 0;
  while (entry < entries_.size()) {
    const std::size_t last = end_of_same_class(entry);
    to.traffic_class = entries_[entry].traffic_class;
    const Sent sent = carrier.send(to, {batch_, datagram, entries_[last - 1].end}, now);
    if (sent.end > datagram) stuck_since_.reset();
    peer.counters.frames_sent += sent.end - datagram;
    datagram = sent.end;

    for (; entry < last && entries_[entry].end <= datagram; ++entry) {
      ledger.count_sent(&peer, entries_[entry].traffic);
    }
    if (entry == last) continue;
    if (worth_waiting(sent.failure, peer, now)) break;

    // Only this entry is given up. The next may be smaller, or luckier.
    if (const std::uint64_t packets = entries_[entry].traffic.packets; packets > 0) {
      peer.counters.dropped += packets;
      ledger.drops.count(sent.failure, packets - 1);
      ledger.drop_datagram(Ledger::Way::out, batch_[datagram], sent.failure);
    }
    datagram = entries_[entry++].end;
  }
  keep_only(entry, datagram);
}

std::uint64_t SendQueue::discard(Ledger& ledger, Drop reason) {
  std::uint64_t packets = 0;
  for (const Entry& entry : entries_) packets += entry.traffic.packets;
  ledger.drops.count(reason, packets);
  keep_only(entries_.size(), batch_.size());
  return packets;
}

void SendQueue::shrink() {
  spare_ = {};
  entries_.shrink_to_fit();
}

std::size_t SendQueue::end_of_same_class(std::size_t entry) const {
  std::size_t end = entry + 1;
  while (end < entries_.size() && entries_[end].traffic_class == entries_[entry].traffic_class) {
    ++end;
  }
  return end;
}

bool SendQueue::worth_waiting(Drop failure, const Peer& peer, Time now) {
  if (failure != Drop::link_busy) return false;
  if (!stuck_since_) stuck_since_ = now;
  if (now - *stuck_since_ < link_patience) return true;
  if (giving_up_.is_new(now)) {
    log::warning("the link takes nothing from us for {}; dropping packets until it does",
                 peer.settings.name);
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
