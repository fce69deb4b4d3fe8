#pragma once

#include "bloat/base/bytes.hpp"
#include "bloat/codec/types.hpp"
#include "bloat/packet/offload.hpp"
#include "daemon/counters/traffic.hpp"

namespace bloat::daemon {

/// A packet that a peer has sent, or a run of TCP segments that stand merged in one.
struct Arrival {
  Bytes packet;
  Layer layer = Layer::ip;
  bool flooded = false;  ///< The peer sent it to everybody on the link.
  Offload offload;       ///< How a run is cut into its segments.
  /// The packets that it stands for, and the datagrams that are not yet counted.
  Traffic traffic{1, packet.size()};
};

}  // namespace bloat::daemon
