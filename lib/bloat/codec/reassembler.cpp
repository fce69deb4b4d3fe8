#include "bloat/codec/reassembler.hpp"

#include <cstring>

#include "bloat/codec/fragments.hpp"

namespace bloat::codec {

using vocabulary::IpHeader;
using vocabulary::MoreFragments;

namespace {

/// The largest packet, behind an EtherIP header.
constexpr std::size_t max_reassembled_size = max_packet_size + 2;

}  // namespace

Outcome Reassembler::Pieces::add(const Fragment& fragment, Bytes payload) {
  const auto begin = static_cast<std::uint32_t>(fragment.offset);
  const Range range{begin, static_cast<std::uint32_t>(begin + payload.size())};
  const bool is_last = fragment.is_last;
  if (payload.empty() || begin + payload.size() > max_reassembled_size)
    return Outcome::bad_fragment;
  if (!is_last && payload.size() % fragment_unit != 0) return Outcome::bad_fragment;

  // The first range that ends behind the new one's start.
  const auto next = std::ranges::upper_bound(ranges, begin, {}, &Range::end);
  if (next != ranges.end() && next->begin < range.end) {
    const bool is_copy = next->begin == begin && next->end == range.end &&
                         is_last == (total == range.end) &&
                         std::memcmp(&octets[begin], payload.data(), payload.size()) == 0;
    return is_copy ? Outcome::duplicate_fragment : Outcome::bad_fragment;
  }
  const bool is_behind_last = total && range.end > *total;
  if (is_behind_last || (is_last && next != ranges.end()) || ranges.size() == max_fragments) {
    return Outcome::bad_fragment;
  }

  ranges.insert(next, range);
  // Reserving exactly keeps the vector from growing to twice the largest packet.
  if (range.end > max_reassembled_size / 2) octets.reserve(max_reassembled_size);
  std::memcpy(&at_least(octets, range.end)[begin], payload.data(), payload.size());
  held += payload.size();
  if (is_last) total = range.end;
  return held == total ? Outcome::ok : Outcome::pending;
}

void Reassembler::release(Partial& partial) {
  partial.pieces->ranges.clear();
  partial.pieces->held = 0;
  partial.pieces->total.reset();
  spare_.push_back(std::move(partial.pieces));
}

void Reassembler::abandon_if(const auto& condition) {
  std::size_t count = 0;
  for (Partial& partial : partials_) {
    if (!condition(partial)) continue;
    release(partial);
    ++count;
  }
  if (count > 0) std::erase_if(partials_, [](const Partial& partial) { return !partial.pieces; });
  abandoned_ += count;
}

void Reassembler::expire(std::chrono::nanoseconds now) {
  abandon_if([&](const Partial& old) { return now - old.last_heard > options_.fragment_timeout; });
}

Reassembler::Place Reassembler::find_or_start(SenderId sender, const Key& key) {
  const auto is_it = [&](const Partial& old) { return old.sender == sender && old.key == key; };
  const auto found = std::find_if(partials_.rbegin(), partials_.rend(), is_it);
  if (found != partials_.rend()) return std::prev(found.base());

  abandon_if([&](const Partial& old) {
    const auto distance = static_cast<std::int16_t>(old.key.id - key.id);
    return old.sender == sender && std::abs(distance) > max_id_distance;
  });
  // A sender at its limit of partial packets loses its own oldest one, not another sender's.
  const auto share =
      static_cast<std::size_t>(std::ranges::count(partials_, sender, &Partial::sender));
  const bool has_had_share = share >= options_.max_partial_per_sender;
  if (has_had_share || partials_.size() >= options_.max_partial) {
    bool is_done = false;
    abandon_if([&](const Partial& old) {
      return (!has_had_share || old.sender == sender) && !std::exchange(is_done, true);
    });
  }

  if (spare_.empty()) spare_.push_back(std::make_unique<Pieces>());
  partials_.push_back({.sender = sender, .key = key, .pieces = std::move(spare_.back())});
  spare_.pop_back();
  return std::prev(partials_.end());
}

template <class Header>
Reassembler::Progress Reassembler::add(SenderId sender, std::chrono::nanoseconds now,
                                       const Fragment& fragment, Header& header, Bytes& payload) {
  expire(now);
  const auto partial = find_or_start(sender, fragment.key);
  Pieces& pieces = *partial->pieces;
  const std::size_t fragments = pieces.ranges.size() + 1;
  const Outcome outcome = pieces.add(fragment, payload);
  if (fragment.offset == 0 && outcome != Outcome::duplicate_fragment) pieces.first_header = header;
  if (outcome == Outcome::pending) partial->last_heard = now;
  if (outcome == Outcome::pending || outcome == Outcome::duplicate_fragment) return {outcome};

  if (outcome == Outcome::ok) {
    header = std::get<Header>(pieces.first_header);
    payload = Bytes(pieces.octets).first(pieces.held);
  }
  release(*partial);
  partials_.erase(partial);
  return {outcome, fragments};
}

Reassembler::Progress Reassembler::add(SenderId sender, std::chrono::nanoseconds now,
                                       IpHeader& header, Bytes& payload) {
  const Fragment fragment{
      {header.id, header.binary_id, header.protocol, header.source, header.destination},
      header.offset.value * fragment_unit,
      header.mf == MoreFragments::last};
  const Progress progress = add(sender, now, fragment, header, payload);
  if (progress.outcome == Outcome::ok) header.mf = MoreFragments::last;
  return progress;
}

Reassembler::Progress Reassembler::add(SenderId sender, std::chrono::nanoseconds now,
                                       compact::Head& head, compact::Part& part) {
  const Key key{.id = part.packet.value_or(0), .is_compact = true};
  return add(sender, now, {key, part.offset, !part.more}, head, part.payload);
}

}  // namespace bloat::codec
