#include "daemon/repair/sender.hpp"

#include <utility>

namespace bloat::repair {
namespace {

using namespace std::chrono_literals;

/// A group is closed this long after its first frame. One whose parity would exceed parity_share
/// waits for the longer time.
constexpr auto group_time = 2ms;
constexpr auto short_group_time = 4ms;

/// Frames of this size get parity before any loss is known. One loss in TCP's slow start would
/// leave the transfer slow for many seconds.
constexpr std::size_t bulk_frame_size = 1000;

// The bound on parity: a share of the data, and a trickle that protects sparse traffic.
constexpr double parity_share = 0.5;
constexpr double parity_octets_per_second = 64'000;
constexpr double max_budget = 128'000;

}  // namespace

void Sender::add(Bytes frame, Time now, DatagramBatch& out) {
  earn(frame.size(), now);
  const bool wants_parity =
      control_.wants_parity(now) || (control_.is_untested() && frame.size() >= bulk_frame_size);
  if (count_ > 0 || (wants_parity && budget_ > 0)) {
    if (count_ == 0) opened_ = now;
    if (count_ == group_.size()) group_.emplace_back();
    group_[count_++].assign(frame);
  }
  write_tagged(frame, {sequence_++, static_cast<std::uint8_t>(count_), ticks_at(now)}, out);
  control_.note_sent(frame.size());
  if (count_ >= control_.group_size()) close_group(out);
}

std::optional<Time> Sender::deadline() const {
  if (count_ == 0) return std::nullopt;
  const bool is_short =
      static_cast<double>(control_.rows_for(count_)) > parity_share * static_cast<double>(count_);
  return opened_ + (is_short ? short_group_time : group_time);
}

void Sender::advance(Time now, DatagramBatch& out) {
  if (count_ > 0 && now >= opened_ + group_time && now >= deadline()) close_group(out);
}

void Sender::shrink() {
  if (count_ > 0) return;
  group_ = std::vector<Symbol>();
  parity_ = Buffer();
}

void Sender::earn(std::size_t data_octets, Time now) {
  const std::chrono::duration<double> elapsed = now - std::exchange(last_earned_, now);
  budget_ = std::min(max_budget, budget_ + parity_share * static_cast<double>(data_octets) +
                                     parity_octets_per_second * elapsed.count());
}

void Sender::close_group(DatagramBatch& out) {
  const std::span<Symbol> group = std::span(group_).first(std::exchange(count_, 0));
  const std::size_t size = std::ranges::max_element(group, {}, &Symbol::size)->size();
  const auto cost = static_cast<double>(size + overhead);
  // The tags have promised parity, so one row is sent even on credit.
  const std::size_t rows = std::min(control_.rows_for(group.size()),
                                    static_cast<std::size_t>(std::max(1.0, budget_ / cost)));

  const MutableBytes space = at_least(parity_, rows * size);
  std::array<std::uint8_t*, max_parity_rows> symbols{};
  for (std::size_t row = 0; row < rows; ++row) symbols[row] = &space[row * size];
  compute_parity(group, size, std::span(symbols).first(rows));

  const auto first = static_cast<std::uint32_t>(sequence_ - group.size());
  for (std::size_t row = 0; row < rows; ++row) {
    write_parity({first, group.size(), row, rows, space.subspan(row * size, size)}, out);
  }
  budget_ -= cost * static_cast<double>(rows);
  control_.note_sent(rows * size);
  parity_frames_ += rows;
}

}  // namespace bloat::repair
