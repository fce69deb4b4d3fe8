#pragma once

#include <span>

#include "common/config/settings.hpp"
#include "daemon/system/links.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

/// Fails if the tunnel's own packets need `port`, or a bridge or a VLAN that depends on it. `peers`
/// are their known addresses, and `mark` is that of the daemon's sockets.
Result<void> check_not_underlay(Netlink& netlink, const Link& port, const FixedSettings& settings,
                                std::span<const IpAddress> peers, SocketMark mark);

/// Fails if `port` cannot be the end of a cable for any other reason.
Result<void> check_usable(Netlink& netlink, const Link& port, LinkIndex own_device);

}  // namespace bloat::daemon
