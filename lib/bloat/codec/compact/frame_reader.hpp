#pragma once

#include "bloat/codec/compact/frame.hpp"
#include "bloat/codec/compact/items.hpp"

namespace bloat::compact {

/// The compact framing that the first octets announce, if any.
std::optional<Framing> detect_framing(Bytes frame);

class FrameReader {
 public:
  /// Reads the value at the start of `frame`; what follows it is padding. `head` counts if the
  /// part's offset is 0. The payload lasts as long as `frame`, and until the next call.
  [[nodiscard]] Outcome read(Bytes frame, Framing framing, Head& head, Part& part);

  /// The same without the short cut for canonical frames.
  [[nodiscard]] Outcome read_general(Bytes frame, Framing framing, Head& head, Part& part);

  /// Why the last frame was refused.
  [[nodiscard]] const Error& error() const { return error_; }

 private:
  ItemReader items_;
  Buffer joined_payload_;
  Error error_;
};

}  // namespace bloat::compact
