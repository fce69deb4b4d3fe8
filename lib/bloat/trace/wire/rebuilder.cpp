#include "bloat/trace/wire/rebuilder.hpp"

#include <algorithm>

namespace bloat::trace {

Rebuilder::Sender& Rebuilder::sender_of(SenderId id) {
  if (const auto found = std::ranges::find(senders_, id, &Sender::id); found != senders_.end()) {
    senders_.splice(senders_.begin(), senders_, found);
  } else {
    if (senders_.size() == max_senders) senders_.pop_back();
    senders_.emplace_front().id = id;
  }
  return senders_.front();
}

bool Rebuilder::add(SenderId sender, const repair::Tagged& frame) {
  if (frame.tag.position == 0) return true;  // No parity will follow.
  Slot& slot = sender_of(sender).slots[frame.tag.sequence % window];
  if (slot.sequence == frame.tag.sequence && slot.is_rebuilt) return false;
  slot.sequence = frame.tag.sequence;
  slot.is_rebuilt = false;
  slot.symbol.assign(frame.data);
  return true;
}

std::vector<Buffer> Rebuilder::add(SenderId sender, const repair::Parity& parity) {
  Sender& state = sender_of(sender);
  if (state.rows.empty() || state.first != parity.first ||
      state.rows.front().second.size() != parity.symbol.size()) {
    state.first = parity.first;
    state.rows.clear();
  }
  const auto is_same_row = [&](const auto& row) { return row.first == parity.row; };
  if (std::ranges::any_of(state.rows, is_same_row)) return {};
  state.rows.emplace_back(parity.row, Buffer(parity.symbol.begin(), parity.symbol.end()));
  return rebuild(state, parity.count);
}

std::vector<Buffer> Rebuilder::rebuild(Sender& sender, std::size_t count) {
  const auto sequence_of = [&](std::size_t index) {
    return static_cast<std::uint32_t>((sender.first + index) % repair::sequence_range);
  };
  std::vector<repair::Symbol*> group;
  std::vector<std::size_t> missing;
  for (std::size_t index = 0; index < count; ++index) {
    Slot& slot = sender.slots[sequence_of(index) % window];
    group.push_back(&slot.symbol);
    if (slot.sequence != sequence_of(index)) missing.push_back(index);
  }
  if (missing.empty() || missing.size() > sender.rows.size()) return {};

  std::vector<repair::ParityRow> rows;
  for (const std::size_t index : missing) {
    auto& [row, symbol] = sender.rows[rows.size()];
    rows.push_back({row, symbol});
    sender.slots[sequence_of(index) % window].sequence.reset();
  }
  if (!repair::rebuild(group, missing, rows)) return {};

  std::vector<Buffer> frames;
  for (const std::size_t index : missing) {
    Slot& slot = sender.slots[sequence_of(index) % window];
    slot.sequence = sequence_of(index);
    slot.is_rebuilt = true;
    frames.emplace_back(slot.symbol.frame().begin(), slot.symbol.frame().end());
  }
  return frames;
}

}  // namespace bloat::trace
