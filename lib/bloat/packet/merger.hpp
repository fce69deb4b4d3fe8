#pragma once

#include "bloat/base/bytes.hpp"
#include "bloat/packet/offload.hpp"

namespace bloat {

/// Takes what a Merger puts out.
class MergedSink {
 public:
  virtual ~MergedSink() = default;
  /// `packet` stands for `count` packets. If that is one, it is unchanged and `offload` is empty.
  /// Otherwise a Splitter gives them back, octet for octet. The sink may change `packet`'s octets
  /// only through a copy.
  virtual void deliver(Bytes packet, const Offload& offload, std::size_t count) = 0;
};

/// Joins consecutive TCP segments of a flow into one packet of up to 64 KiB, so that the kernel
/// takes them in one write and answers with one acknowledgement. A flow's order is kept.
class Merger {
 public:
  Merger(MergedSink& sink, bool has_ethernet);

  /// Copies and holds `packet`, or delivers it at once if it cannot be merged.
  void add(Bytes packet);

  /// Delivers all that is held. Call it at the end of every batch.
  void flush();
};

}  // namespace bloat
