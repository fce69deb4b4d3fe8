#pragma once

#include "daemon/host/attachment.hpp"

namespace bloat::daemon {

/// The attachment for --port: a TAP device that is wired to the port, which makes the tunnel a
/// cable. The port is taken at the first tick(), or whenever it appears.
Result<std::unique_ptr<Attachment>> attach_port(EventLoop& loop, Netlink& netlink,
                                                const FixedSettings& settings,
                                                Attachment::Handlers handlers);

}  // namespace bloat::daemon
