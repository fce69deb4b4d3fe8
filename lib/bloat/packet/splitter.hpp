#pragma once

#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/packet/offload.hpp"
#include "bloat/packet/tcp_layout.hpp"

namespace bloat {

/// Does what the kernel left undone on a packet from an offloading device: cuts it into TCP
/// segments and finishes checksums. It works in place, laying each segment's headers over the end
/// of the one before, so a segment lasts only until the next call.
class Splitter {
 public:
  /// False if `offload` does not fit the packet; next() then has nothing.
  [[nodiscard]] bool start(MutableBytes packet, const Offload& offload, bool has_ethernet);

  /// The next finished packet, if any is left.
  std::optional<Bytes> next();

 private:
  bool start_segments(const Offload& offload, bool has_ethernet);
  Bytes cut_segment();

  MutableBytes packet_;
  bool has_next_ = false;

  // While cutting segments:
  std::size_t segment_size_ = 0;  // 0 for a packet that stays whole.
  std::size_t done_ = 0;          // Octets of payload.
  TcpLayout layout_;
  InternetChecksum pseudo_header_;  // Without the length.
  Buffer headers_;
};

}  // namespace bloat
