#pragma once

#include "bloat/codec/repair/erasure/reed_solomon.hpp"
#include "daemon/repair/parity_control.hpp"

namespace bloat::repair {

/// Tags the frames for one receiver, and follows each group of them with its parity frames.
class Sender {
 public:
  /// Start at random, so that the receiver can tell a restart.
  explicit Sender(std::uint32_t first_sequence) : sequence_(first_sequence) {}

  /// Adds `frame` to `out` at once, and parity behind it if that fills its group. `frame` has from
  /// 1 to max_data_size octets.
  void add(Bytes frame, Time now, DatagramBatch& out);

  /// When the open group must be closed, if there is one.
  [[nodiscard]] std::optional<Time> deadline() const;
  /// Adds the parity of the open group to `out`, if its deadline has come.
  void advance(Time now, DatagramBatch& out);

  void take(const Report& report, Time now) { control_.take(report, now); }

  /// Frees its buffers, unless a group is open.
  void shrink();

  [[nodiscard]] const ParityControl& control() const { return control_; }
  [[nodiscard]] std::uint64_t parity_frames() const { return parity_frames_; }

 private:
  void earn(std::size_t data_octets, Time now);
  void close_group(DatagramBatch& out);

  ParityControl control_;
  std::uint32_t sequence_;  // Of the next frame.
  std::uint64_t parity_frames_ = 0;

  std::vector<Symbol> group_;  // It keeps its symbols, of which the first count_ are in use.
  std::size_t count_ = 0;
  Time opened_;
  Buffer parity_;

  double budget_ = 0;  // Octets of parity that may be sent.
  Time last_earned_ = long_ago;
};

}  // namespace bloat::repair
