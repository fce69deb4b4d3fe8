#include "bloat/codec/dense/reader.hpp"

namespace bloat::dense {
namespace {

/// A partial packet is forgotten once its sender's counter is this far from its number, which is
/// long before the counter can come round to it.
constexpr std::uint32_t max_number_distance = 4096;

constexpr bool are_near(std::uint32_t a, std::uint32_t b) {
  return (a - b + max_number_distance) % number_range <= 2 * max_number_distance;
}

}  // namespace

Outcome Reader::read(Bytes frame, SenderId sender, std::chrono::nanoseconds now, Sink& sink) {
  if (const Outcome outcome = read_items(frame, options_.verify, items_); outcome != Outcome::ok) {
    return outcome;
  }
  if (!partials_.empty() && now - partials_.back().last_piece > options_.fragment_timeout) {
    flush(sink);
    expire(now);
  }
  for (const Item& item : items_.list) {
    if (!item.place) {
      take_whole(item, sender, sink);
    } else if (const Outcome outcome = take_piece(item, *item.place, sender, now, sink);
               outcome != Outcome::ok) {
      return outcome;
    }
  }
  return Outcome::ok;
}

void Reader::flush(Sink& sink) {
  if (!partials_.empty()) partials_.front().assembly.deliver(sink);
}

void Reader::expire(std::chrono::nanoseconds now) {
  while (!partials_.empty() && now - partials_.back().last_piece > options_.fragment_timeout) {
    abandon(std::prev(partials_.end()));
  }
}

void Reader::take_whole(const Item& item, SenderId sender, Sink& sink) {
  flush(sink);
  if (!item.run) return sink.take({sender, items_.layer, item.data});
  whole_.reset(sender, items_.layer);
  if (whole_.add(item, sink) == Outcome::ok) whole_.deliver(sink);
}

Outcome Reader::take_piece(const Item& item, const Place& place, SenderId sender,
                           std::chrono::nanoseconds now, Sink& sink) {
  bring_to_front(sender, place.number, sink);
  partials_.front().last_piece = now;
  Assembly& assembly = partials_.front().assembly;
  const Outcome outcome =
      assembly.layer() == items_.layer ? assembly.add(item, sink) : Outcome::bad_fragment;
  if (outcome == Outcome::bad_fragment || assembly.complete()) {
    assembly.deliver(sink);
    spare_.splice(spare_.begin(), partials_, partials_.begin());
  }
  return outcome;
}

void Reader::bring_to_front(SenderId sender, std::uint32_t number, Sink& sink) {
  const auto found = std::ranges::find_if(partials_, [&](const Partial& partial) {
    return partial.number == number && partial.assembly.sender() == sender;
  });
  if (found != partials_.begin()) flush(sink);
  if (found != partials_.end()) return partials_.splice(partials_.begin(), partials_, found);

  make_room(sender, number);
  if (spare_.empty()) spare_.emplace_back();
  partials_.splice(partials_.begin(), spare_, spare_.begin());
  partials_.front().number = number;
  partials_.front().assembly.reset(sender, items_.layer);
}

void Reader::make_room(SenderId sender, std::uint32_t number) {
  std::size_t kept = 1;  // The new one.
  for (auto next = partials_.begin(); next != partials_.end();) {
    const auto partial = next++;
    if (partial->assembly.sender() != sender) continue;
    if (!are_near(partial->number, number) || ++kept > options_.max_partial_per_sender) {
      abandon(partial);
    }
  }
  if (!partials_.empty() && partials_.size() >= options_.max_partial) {
    abandon(std::prev(partials_.end()));
  }
}

void Reader::abandon(Partials::iterator partial) {
  ++abandoned_;
  spare_.splice(spare_.begin(), partials_, partial);
}

}  // namespace bloat::dense
