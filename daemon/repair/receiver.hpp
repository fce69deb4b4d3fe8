#pragma once

#include "bloat/codec/repair/erasure/reed_solomon.hpp"
#include "daemon/repair/loss_meter.hpp"

namespace bloat::repair {

class FrameSink {
 public:
  virtual ~FrameSink() = default;
  /// A data frame without its tag. It lasts only for this call.
  virtual void take_frame(Bytes frame) = 0;
};

/// Rebuilds the lost frames of one sender. While parity for a gap can still come, the frames behind
/// the gap are held back, so that TCP sees neither loss nor reordering.
class Receiver {
 public:
  /// It holds at most so many data frames, and so many parity frames.
  static constexpr std::size_t window = 256;
  static constexpr std::size_t parity_slots = 2 * max_parity_rows;

  /// False if the frame is a copy of one that has come, or has been rebuilt.
  bool take(const Tagged& frame, Time now, FrameSink& sink);
  /// False if the parity contradicts its group.
  bool take(const Parity& parity, Time now, FrameSink& sink);

  /// When a gap needs advance() next, if one does. Call it several times a second in any case.
  [[nodiscard]] std::optional<Time> deadline() const;
  /// Gives up the gaps that are overdue. Returns a report for the sender, if one is due.
  [[nodiscard]] std::optional<Report> advance(Time now, FrameSink& sink);

  /// Frees the frames that it has kept, unless a gap is still open.
  void shrink();

  [[nodiscard]] double loss() const { return meter_.loss(); }
  [[nodiscard]] std::uint64_t repaired_frames() const { return repaired_; }
  [[nodiscard]] std::uint64_t lost_frames() const { return lost_; }

 private:
  /// A sequence number that does not wrap.
  using Number = std::int64_t;

  struct Slot {
    enum class State : std::uint8_t { missing, passed, stored, rebuilt };
    State state = State::passed;  // A passed frame was delivered and not kept.
    bool queued = false;          // How the meter counted its loss.
    Time missed;
    Time give_up;
    Symbol symbol;
  };
  struct HeldParity {
    Number first = 0;
    std::size_t count = 0;  // 0 while the slot is free.
    std::size_t row = 0;
    Buffer symbol;
  };

  [[nodiscard]] Number unwrap(std::uint32_t sequence) const;
  Slot& slot(Number number) { return slots_[number % window]; }

  bool take_late(Number number, Bytes data, Time now, FrameSink& sink);
  void restart_at(Number number, Time now, FrameSink& sink);
  /// Marks the frames from the newest up to `end` as missing.
  void add_gap(Number end, Time now, FrameSink& sink);
  /// Frees the slot for one more frame, and returns it.
  Slot& append(FrameSink& sink);
  /// No more parity will come for the frames before `end`, once `give_up` has passed.
  void close_groups(Number end, Time give_up);
  bool repair(Number first, std::size_t count, FrameSink& sink);
  void release(Time now, FrameSink& sink);
  void release_one(FrameSink& sink);
  void settle_one();

  std::array<Slot, window> slots_;
  std::array<HeldParity, parity_slots> parity_;
  std::size_t next_parity_ = 0;

  // begin_ <= settled_ <= released_ <= end_, and the slots hold those from begin_ on.
  Number begin_ = 0;
  Number settled_ = 0;   // Missing frames before it have been counted as lost.
  Number released_ = 0;  // Frames before it have been delivered or given up.
  Number end_ = 0;       // 0 until the first frame comes.
  Number closed_ = 0;

  LossMeter meter_;
  std::uint64_t repaired_ = 0;
  std::uint64_t lost_ = 0;
};

}  // namespace bloat::repair
