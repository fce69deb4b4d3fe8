#pragma once

#include "bloat/codec/decoder.hpp"
#include "bloat/codec/dense/items.hpp"
#include "bloat/packet/offload.hpp"

namespace bloat::dense {

/// One packet, or several consecutive TCP segments in one.
struct Packets {
  SenderId sender{};
  Layer layer = Layer::ip;
  Bytes octets;
  /// If `count` is 1 the packet is finished, and this is empty. Otherwise an offloading device
  /// takes `octets` with it, and a Splitter gives the segments, octet for octet.
  Offload offload;
  std::size_t count = 1;
};

class Sink {
 public:
  virtual ~Sink() = default;
  /// The octets last only for this call.
  virtual void take(const Packets& packets) = 0;
};

/// Collects the pieces of one packet or run, in any order, and hands on each segment that is whole.
class Assembly {
 public:
  /// Begins anew, and keeps its memory.
  void reset(SenderId sender, Layer layer);

  /// Segments that this piece completes wait for deliver(), so that the next pieces can join them.
  [[nodiscard]] Outcome add(const Item& item, Sink& sink);
  void deliver(Sink& sink);

  [[nodiscard]] bool complete() const;
  [[nodiscard]] SenderId sender() const { return sender_; }
  [[nodiscard]] Layer layer() const { return layer_; }

 private:
  /// Octets of data, or indexes of segments.
  struct Range {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] bool contradicts(const Item& item, Range piece, bool last) const;
  /// Returns the stretch without gaps that the piece is now part of.
  Range insert(std::vector<Range>::iterator next, Range piece);
  void mark_ready(Range piece, Range stretch, Sink& sink);
  void deliver_segments(const Run& run, Range segments, Sink& sink);

  SenderId sender_{};
  Layer layer_ = Layer::ip;
  std::optional<Run> run_;
  std::optional<std::size_t> size_;  // Known once the last piece has come.
  std::vector<Range> held_;          // In order, with a gap between any two.
  Range ready_;                      // Segments that are whole and not yet delivered.
  Buffer space_;                     // Room for a header, and then the data.
};

}  // namespace bloat::dense
