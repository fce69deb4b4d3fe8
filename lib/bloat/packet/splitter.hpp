#pragma once

#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/packet/offload.hpp"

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
  Buffer headers_;
};

}  // namespace bloat
