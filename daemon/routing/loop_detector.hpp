#pragma once

#include "bloat/base/token_bucket.hpp"
#include "daemon/peers/peer.hpp"
#include "daemon/system/aging_table.hpp"

namespace bloat::daemon {

/// Notices a loop by flooded frames that come in again through another port. A port is a peer, or
/// the device, which is PeerId::none.
class LoopDetector {
 public:
  struct Looped {
    PeerId first_port{};  ///< By which the frame first came.
    /// Once the loop is certain: its other end, as far as the frames show that.
    std::optional<PeerId> other_end;
  };

  /// Nothing unless `frame` has come round a loop.
  std::optional<Looped> check(Bytes frame, PeerId port, Time now);

 private:
  /// Longer than a trip round a loop, and shorter than the time between a host's own repeats.
  static constexpr std::chrono::milliseconds frame_memory{500};

  /// The evidence for a loop is a frame that comes again through another port.
  void note_evidence(Time now);

  AgingTable<std::size_t, PeerId> first_ports_{4096, frame_memory};
  /// A station that moves may repeat a frame at its new port, so a few are no proof.
  TokenBucket tolerated_{2, std::chrono::seconds(30), 2};
  Time last_evidence_ = long_ago;
  Time looping_since_ = long_ago;
  Time looping_until_ = long_ago;
  std::array<std::optional<PeerId>, 2> returning_;  // The last two ports that brought a frame back.
};

}  // namespace bloat::daemon
