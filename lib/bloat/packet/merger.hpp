#pragma once

#include "bloat/base/bytes.hpp"
#include "bloat/packet/offload.hpp"
#include "bloat/packet/tcp_layout.hpp"

namespace bloat {

/// Takes what a Merger puts out.
class MergedSink {
 public:
  virtual ~MergedSink() = default;
  /// `packet` stands for `count` packets. If that is one, it is unchanged and `offload` is empty.
  /// Otherwise a Splitter gives them back, octet for octet.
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

 private:
  /// Segments of one flow, behind the headers of the first.
  struct Run {
    Buffer space;
    std::size_t size = 0;
    std::size_t count = 0;  // 0 while the run is free.
    std::size_t segment_size = 0;
    TcpLayout layout;
  };

  Run* find_flow(Bytes packet, const TcpLayout& layout);
  Run& free_run();
  static bool continues(const Run& run, Bytes packet, const TcpLayout& layout);
  void deliver(Run& run);

  MergedSink& sink_;
  bool has_ethernet_;
  std::array<Run, 8> runs_;
  std::size_t next_victim_ = 0;
};

}  // namespace bloat
