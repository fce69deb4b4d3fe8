#pragma once

#include "daemon/host/attachment.hpp"

namespace bloat::daemon {

/// The usual attachment: a TUN or TAP device with addresses and routes. A port of a bridge has no
/// use for those two, so then they go on the bridge.
Result<std::unique_ptr<Attachment>> attach_tunnel(EventLoop& loop, Netlink& netlink,
                                                  const FixedSettings& settings,
                                                  Attachment::Handlers handlers);

}  // namespace bloat::daemon
