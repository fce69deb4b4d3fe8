#pragma once

#include "bloat/base/unique_fd.hpp"
#include "daemon/host/slot.hpp"

namespace bloat::daemon {

/// A TUN device that nobody reads. A keyed tunnel's networks fall back on it while the tunnel
/// device is down or gone, so that their packets are dropped and do not leave in clear. Unlike a
/// blackhole route, it goes away with a daemon that is killed.
class LeakGuard {
 public:
  explicit LeakGuard(Slot slot) : slot_(slot) {}

  /// Creates it, or mends whatever has been done to it.
  Result<Link> ensure_up(Netlink& netlink);

 private:
  Slot slot_;
  UniqueFd descriptor_;
};

}  // namespace bloat::daemon
