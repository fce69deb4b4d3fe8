#include "daemon/repair/receiver.hpp"

#include <utility>

namespace bloat::repair {
namespace {

using namespace std::chrono_literals;

/// The longest that frames wait behind a gap, if no later frame shows that its group has ended.
constexpr auto max_hold = 30ms;
/// How long parity may still come after a frame that was sent behind it.
constexpr auto overtaking_time = 2ms;
/// A frame that is missing for so long is lost for good.
constexpr auto settling_time = 100ms;

/// A jump beyond this, in either direction, means that the sender has restarted.
constexpr std::int64_t max_jump = 1 << 14;
constexpr auto window_span = static_cast<std::int64_t>(Receiver::window);

}  // namespace

Receiver::Number Receiver::unwrap(std::uint32_t sequence) const {
  constexpr Number range = sequence_range;
  const Number ahead = (sequence - end_ % range + range) % range;
  // A restart counts as a jump forward, so that numbers stay positive.
  if (end_ == 0) return range + ahead;
  return end_ + (ahead < range - max_jump ? ahead : ahead - range);
}

bool Receiver::take(const Tagged& frame, Time now, FrameSink& sink) {
  const Number number = unwrap(frame.tag.sequence);
  if (number < end_) return take_late(number, frame.data, now, sink);
  if (number - end_ >= window_span) restart_at(number, now, sink);
  meter_.measure_delay(frame.tag.ticks, now);
  add_gap(number, now, sink);
  meter_.count_arrival();

  const bool has_parity = frame.tag.position != 0;
  if (has_parity) {
    close_groups(number + 1 - frame.tag.position, now + overtaking_time);
  } else {
    while (released_ < end_) release_one(sink);
  }
  Slot& added = append(sink);
  added.state = has_parity ? Slot::State::stored : Slot::State::passed;
  if (has_parity) added.symbol.assign(frame.data);
  if (released_ == number) {
    ++released_;
    sink.take_frame(frame.data);
  }
  return true;
}

bool Receiver::take_late(Number number, Bytes data, Time now, FrameSink& sink) {
  if (number >= begin_) {
    Slot& late = slot(number);
    const bool is_copy = late.state == Slot::State::passed || late.state == Slot::State::stored;
    if (is_copy) return false;
    meter_.count_late_arrival(late.queued);
    if (std::exchange(late.state, Slot::State::stored) == Slot::State::rebuilt) return false;
    late.symbol.assign(data);
  }
  if (number < released_) sink.take_frame(data);

  const auto parity = std::ranges::find_if(parity_, [number](const HeldParity& held) {
    return number >= held.first && number < held.first + static_cast<Number>(held.count);
  });
  if (parity != parity_.end()) repair(parity->first, parity->count, sink);
  release(now, sink);
  return true;
}

bool Receiver::take(const Parity& parity, Time now, FrameSink& sink) {
  const Number first = unwrap(parity.first);
  const Number end = first + static_cast<Number>(parity.count);
  if (end - end_ >= window_span) restart_at(first, now, sink);
  add_gap(end, now, sink);
  if (parity.row + 1 == parity.rows) close_groups(end, now + overtaking_time);
  if (end <= settled_) return true;

  const bool is_copy = std::ranges::any_of(parity_, [&](const HeldParity& held) {
    return held.first == first && held.count == parity.count && held.row == parity.row;
  });
  if (is_copy) return true;
  HeldParity& held = parity_[next_parity_++ % parity_slots];
  held.first = first;
  held.count = parity.count;
  held.row = parity.row;
  held.symbol.assign(parity.symbol.begin(), parity.symbol.end());
  const bool fits = repair(first, parity.count, sink);
  release(now, sink);
  return fits;
}

bool Receiver::repair(Number first, std::size_t count, FrameSink& sink) {
  if (first < begin_) return true;
  std::array<ParityRow, max_parity_rows> rows;
  std::size_t row_count = 0;
  for (HeldParity& held : parity_) {
    if (held.first != first || held.count != count) continue;
    if (row_count > 0 && held.symbol.size() != rows[0].symbol.size()) return false;
    rows[row_count++] = {held.row, held.symbol};
  }

  std::array<Symbol*, max_group_size> group;
  std::array<std::size_t, max_parity_rows> indexes;
  std::size_t holes = 0;
  for (std::size_t index = 0; index < count; ++index) {
    Slot& member = slot(first + static_cast<Number>(index));
    group[index] = &member.symbol;
    if (member.state == Slot::State::passed) return false;
    if (member.state != Slot::State::missing) continue;
    if (holes == row_count) return true;
    indexes[holes++] = index;
  }
  if (holes == 0) return true;

  const std::span<const std::size_t> missing(indexes.data(), holes);
  if (!rebuild({group.data(), count}, missing, {rows.data(), holes})) return false;
  for (const std::size_t index : missing) {
    const Number number = first + static_cast<Number>(index);
    if (number < settled_) continue;
    slot(number).state = Slot::State::rebuilt;
    ++repaired_;
    if (number < released_) sink.take_frame(slot(number).symbol.frame());
  }
  return true;
}

void Receiver::restart_at(Number number, Time now, FrameSink& sink) {
  while (released_ < end_) release_one(sink);
  while (settled_ < end_) settle_one();
  if (number - end_ < max_jump) {
    // So long a gap is an outage or an overflow, and nothing that parity could mend.
    meter_.count_gap(number - end_, true, now);
    lost_ += number - end_;
  } else {
    meter_.forget_delay();
  }
  begin_ = settled_ = released_ = end_ = number;
}

void Receiver::add_gap(Number end, Time now, FrameSink& sink) {
  if (end <= end_) return;
  meter_.count_gap(end - end_, meter_.queued(), now);
  while (end_ < end) {
    Slot& missing = append(sink);
    missing.state = Slot::State::missing;
    missing.queued = meter_.queued();
    missing.missed = now;
    missing.give_up = now + max_hold;
  }
}

Receiver::Slot& Receiver::append(FrameSink& sink) {
  if (end_ - begin_ == window_span) {
    if (released_ == begin_) release_one(sink);
    if (settled_ == begin_) settle_one();
    ++begin_;
    release(long_ago, sink);
  }
  return slot(end_++);
}

void Receiver::close_groups(Number end, Time give_up) {
  for (Number number = std::max(closed_, released_); number < end; ++number) {
    slot(number).give_up = std::min(slot(number).give_up, give_up);
  }
  closed_ = std::max(closed_, end);
}

void Receiver::release(Time now, FrameSink& sink) {
  while (released_ < end_ &&
         (slot(released_).state != Slot::State::missing || slot(released_).give_up <= now)) {
    release_one(sink);
  }
}

void Receiver::release_one(FrameSink& sink) {
  const Slot& next = slot(released_++);
  if (next.state != Slot::State::missing) sink.take_frame(next.symbol.frame());
}

void Receiver::settle_one() {
  if (slot(settled_++).state == Slot::State::missing) ++lost_;
}

std::optional<Time> Receiver::deadline() const {
  const std::optional<Time> report = meter_.gap_report_due();
  if (released_ == end_) return report;
  return std::min(slots_[released_ % window].give_up, report.value_or(Time::max()));
}

std::optional<Report> Receiver::advance(Time now, FrameSink& sink) {
  release(now, sink);
  while (settled_ < released_ && (slot(settled_).state != Slot::State::missing ||
                                  now - slot(settled_).missed >= settling_time)) {
    settle_one();
  }
  return meter_.report_is_due(now) ? std::optional(meter_.take_report(now)) : std::nullopt;
}

void Receiver::shrink() {
  if (settled_ != end_ || begin_ == end_) return;
  begin_ = end_;
  for (Slot& each : slots_) each = Slot();
  for (HeldParity& each : parity_) each = HeldParity();
}

}  // namespace bloat::repair
