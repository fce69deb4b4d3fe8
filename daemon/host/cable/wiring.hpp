#pragma once

#include "daemon/system/links.hpp"
#include "daemon/system/netlink.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

/// Wires a port to a TAP device inside the kernel: whatever arrives on one leaves by the other, and
/// the host's own stack can neither receive nor send on either. On the way the kernel finishes any
/// offload that the other device lacks.
///
/// It is an nftables table that belongs to this object's socket. So it lasts no longer than the
/// process, nobody else can flush it, and no second daemon can wire the same port.
class Wiring {
 public:
  /// `mark` tells the forwarded frames from the host's own.
  static Result<Wiring> connect(const Link& port, const Link& tap, SocketMark mark);

 private:
  Wiring() = default;

  std::unique_ptr<Netlink> owner_ = std::make_unique<Netlink>(NETLINK_NETFILTER);
};

}  // namespace bloat::daemon
