#pragma once

#include "bloat/codec/dense/writer.hpp"
#include "bloat/packet/merger.hpp"
#include "bloat/packet/splitter.hpp"

namespace bloat::daemon {

/// Gives finished packets to a peer's dense writer. Consecutive TCP segments, as forwarded traffic
/// or a device without offloads has them, are merged on the way so that they share one header.
class DenseMerger final : private MergedSink {
 public:
  explicit DenseMerger(Layer layer) : has_ethernet_(layer == Layer::ethernet) {}

  /// The writer must be able to take `packet`, and must not be used or finished before flush().
  void add(Bytes packet, dense::Writer& writer);
  /// Writes the segments that are held.
  void flush();

 private:
  void deliver(Bytes packet, const Offload& offload, std::size_t count) override;

  bool has_ethernet_;
  std::optional<Merger> merger_;  // Made at need, since it takes 512 KiB.
  dense::Writer* writer_ = nullptr;
  Splitter splitter_;
  Buffer copy_;
};

}  // namespace bloat::daemon
