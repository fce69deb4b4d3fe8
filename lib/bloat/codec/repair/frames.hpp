// What `--repair` puts on the wire (docs/repair.md): a tag behind each data frame, parity frames,
// and the receiver's reports.
#pragma once

#include <chrono>
#include <optional>

#include "bloat/codec/datagram_batch.hpp"

namespace bloat::repair {

/// Data frames are numbered modulo this.
inline constexpr std::uint32_t sequence_range = 1 << 24;
/// The most data frames in a group, and the most parity frames for one.
inline constexpr std::size_t max_group_size = 64;
inline constexpr std::size_t max_parity_rows = 16;
/// The largest data frame, without its tag.
inline constexpr std::size_t max_data_size = 9000;
/// No tagged frame is longer than its data by more, and no parity frame than its longest data.
inline constexpr std::size_t overhead = 20;

/// The unit of a tag's clock.
using Ticks = std::chrono::duration<std::int64_t, std::ratio<1, 10'000>>;

struct Tag {
  std::uint32_t sequence = 0;
  /// From 1, the frame's place in its group. 0 if no parity will follow.
  std::uint8_t position = 0;
  /// The sender's clock, modulo 2^16.
  std::uint16_t ticks = 0;

  bool operator==(const Tag&) const = default;
};

/// Adds `data` to `out` with the tag behind it: in XML as a comment, and otherwise as padding.
void write_tagged(Bytes data, const Tag& tag, DatagramBatch& out);

struct Tagged {
  Bytes data;
  Tag tag;
};
/// Nothing if the datagram has no tag.
std::optional<Tagged> read_tagged(Bytes datagram);

/// One row of Reed-Solomon parity over a group of consecutive data frames.
struct Parity {
  std::uint32_t first = 0;  ///< The sequence number of the group's first frame.
  std::size_t count = 0;    ///< Data frames in the group.
  std::size_t row = 0;
  std::size_t rows = 0;  ///< Parity frames for the group.
  Bytes symbol;
};

/// What the receiver has seen since its last report.
struct Report {
  /// Frames sent while the path had no queue, how many of them were lost, and in how many bursts.
  std::uint32_t frames = 0;
  std::uint32_t lost = 0;
  std::uint32_t bursts = 0;
  /// The same for frames that met a queue.
  std::uint32_t queued_frames = 0;
  std::uint32_t queued_lost = 0;

  bool operator==(const Report&) const = default;
};

/// Whether a datagram begins like one. Neither carries a packet.
bool is_parity(Bytes datagram);
bool is_report(Bytes datagram);

void write_parity(const Parity& parity, DatagramBatch& out);
void write_report(const Report& report, DatagramBatch& out);

/// Nothing if the frame is malformed.
std::optional<Parity> read_parity(Bytes datagram);
std::optional<Report> read_report(Bytes datagram);

}  // namespace bloat::repair
