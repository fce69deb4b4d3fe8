#pragma once

#include "bloat/codec/compact/frame.hpp"
#include "bloat/codec/compact/items.hpp"

namespace bloat::compact {

/// A frame whose head has been written and whose part of the payload has not. It is written in two
/// steps so that the size of the head can decide how much payload the frame takes.
class OpenFrame {
 public:
  /// Empties `items` and writes the start of a packet's first frame, or without `head` that of a
  /// later one. Nothing else may use `items` until finish().
  OpenFrame(ItemWriter& items, Framing framing, const Head* head);

  /// The octets written so far.
  [[nodiscard]] std::size_t size() const { return items_.written().size(); }

  /// Returns the whole frame, which lies in `items`.
  Bytes finish(const Part& part) &&;

 private:
  ItemWriter& items_;
};

}  // namespace bloat::compact
