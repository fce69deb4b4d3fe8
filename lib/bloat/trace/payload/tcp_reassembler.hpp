#pragma once

#include <map>
#include <optional>

#include "bloat/base/bytes.hpp"

namespace bloat::trace {

struct TcpSegment {
  std::uint32_t sequence = 0;
  Bytes data = {};
  std::size_t missing = 0;  ///< Octets behind `data` that the snap length cut off.
  bool syn = false;
  bool fin = false;
  std::uint64_t second = 0;  ///< When it was captured.
};

/// Takes one direction of a TCP connection in order, each octet once.
class StreamSink {
 public:
  virtual ~StreamSink() = default;
  /// Forget all that came before. `from_syn` says that the next octet is the stream's first.
  virtual void begin(bool from_syn) = 0;
  /// At most one segment's worth, and never empty.
  virtual void data(Bytes octets) = 0;
  /// These octets were sent but not captured.
  virtual void gap(std::uint64_t size) = 0;
  /// The sender has closed the stream.
  virtual void end() = 0;
};

/// Puts the segments of one direction in order. Where segments overlap, the first to be passed on
/// counts. Segments behind a hole wait until it is filled, or is taken to be a gap in the capture.
class TcpReassembler {
 public:
  /// A hole becomes a gap when more than this waits behind it, or after this long.
  static constexpr std::size_t max_waiting_octets = std::size_t{4} << 20;
  static constexpr std::uint64_t max_waiting_seconds = 10;

  void put(const TcpSegment& segment, StreamSink& sink);
  /// Notes an acknowledgement from the other side. What it covers will not be sent again.
  void acknowledge(std::uint32_t sequence);
  /// Without a SYN, the first segment seen may have overtaken others, so a late one makes the
  /// stream begin again. Call this once something has been shown, which must not be shown twice.
  void fix_start();
  /// Takes every hole to be a gap.
  void flush(StreamSink& sink);

  /// About how many octets of memory it holds.
  [[nodiscard]] std::size_t memory() const { return waiting_size_ + opening_size_; }

 private:
  struct Piece {
    Buffer data;
    std::size_t missing = 0;
    bool fin = false;
  };
  /// A sequence number that does not wrap.
  using Position = std::int64_t;

  [[nodiscard]] Position position_of(std::uint32_t sequence) const;
  void find_start(const TcpSegment& segment, StreamSink& sink);
  void hold(Position position, Piece piece);
  void pass_on(Position position, Bytes data, std::size_t missing, bool fin, StreamSink& sink);
  void pass_waiting(StreamSink& sink);
  void skip_hole(StreamSink& sink);

  std::optional<Position> start_;
  Position next_ = 0;
  Position acknowledged_ = INT64_MIN;
  bool has_syn_ = false;
  bool is_start_fixed_ = false;
  bool is_closed_ = false;
  std::map<Position, Piece> waiting_;
  std::size_t waiting_size_ = 0;
  std::uint64_t waiting_since_ = 0;
  std::map<Position, Piece> opening_;  // What was passed on while the start was not fixed.
  std::size_t opening_size_ = 0;
};

}  // namespace bloat::trace
