#pragma once

#include "bloat/codec/compact/frame.hpp"
#include "bloat/codec/compact/items.hpp"

namespace bloat::compact {

/// Writes a frame in two steps, so that the size of its head can decide how much payload it takes.
class FrameWriter {
 public:
  /// Begins the first frame of a packet, or without `head` a later one. Returns its size so far.
  std::size_t begin(Framing framing, const Head* head);

  /// The whole frame, which lasts until the next begin().
  Bytes finish(const Part& part);

 private:
  ItemWriter items_;
};

}  // namespace bloat::compact
