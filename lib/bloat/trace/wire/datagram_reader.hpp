#pragma once

#include "bloat/codec/dense/reader.hpp"
#include "bloat/trace/wire/rebuilder.hpp"

namespace bloat::trace {

/// Turns captured datagrams of every form into packets: XML, compact, dense, and what `--repair`
/// adds to them.
class DatagramReader final : dense::Sink {
 public:
  struct Inner {
    Buffer packet;
    Layer layer = Layer::ip;
  };
  struct Reading {
    /// `ok` also for a datagram that is sound and completes no packet.
    Outcome outcome = Outcome::ok;
    std::string cause;  ///< Of any other outcome, if it is known.
    std::vector<Inner> packets;
  };

  explicit DatagramReader(bool verify);

  Reading read(Bytes datagram, SenderId sender, std::chrono::nanoseconds now);

  /// Packets whose pieces have not all come so far.
  [[nodiscard]] std::uint64_t incomplete_packets() const;
  [[nodiscard]] std::uint64_t rebuilt_frames() const { return rebuilt_frames_; }

 private:
  void read_parity(Bytes datagram, SenderId sender, std::chrono::nanoseconds now);
  void read_data(Bytes data, SenderId sender, std::chrono::nanoseconds now);
  void take(const dense::Packets& packets) override;

  Decoder decoder_;
  dense::Reader dense_;
  Rebuilder rebuilder_;
  std::uint64_t rebuilt_frames_ = 0;
  Reading reading_;  // Of the datagram that is being read.
};

}  // namespace bloat::trace
