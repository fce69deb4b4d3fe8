#pragma once

#include <array>

#include "bloat/codec/compact/frame_writer.hpp"
#include "bloat/codec/encoder.hpp"

namespace bloat::compact {

/// Turns a packet into one compact frame, or into fragments.
class Sender {
 public:
  Sender();

  [[nodiscard]] Outcome send(Bytes packet, const EncodeOptions& options, FragmentCounter& counter,
                             DatagramBatch& out);

 private:
  /// The most that a frame takes beside its head and its payload.
  struct Overhead {
    std::size_t opening = 0;
    std::size_t part = 0;
  };

  bool send_with_head(Bytes payload, const EncodeOptions& options, FragmentCounter& counter,
                      DatagramBatch& out);

  ItemWriter items_;
  Head head_;
  std::array<Overhead, static_cast<std::size_t>(Framing::json_c) + 1> overheads_;
};

}  // namespace bloat::compact
