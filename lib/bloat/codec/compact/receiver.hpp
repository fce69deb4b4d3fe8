#pragma once

#include "bloat/codec/compact/frame_reader.hpp"
#include "bloat/codec/reassembler.hpp"

namespace bloat::compact {

/// Turns compact frames back into packets.
class Receiver {
 public:
  /// `explanation` is written to if the options ask for it. It and `reassembler` must outlive this.
  Receiver(const DecodeOptions& options, codec::Reassembler& reassembler, Error& explanation)
      : options_(options), reassembler_(reassembler), explanation_(explanation) {}

  Decoded receive(Bytes frame, Framing framing, SenderId sender, std::chrono::nanoseconds now);

 private:
  Decoded restore(Bytes payload);

  DecodeOptions options_;
  codec::Reassembler& reassembler_;
  Error& explanation_;
  FrameReader reader_;
  Head head_;
  Buffer packet_;
};

}  // namespace bloat::compact
