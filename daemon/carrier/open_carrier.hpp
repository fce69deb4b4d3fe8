#pragma once

#include <memory>

#include "bloat/base/result.hpp"
#include "daemon/carrier/carrier.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/system/event_loop.hpp"
#include "daemon/system/links.hpp"

namespace bloat::daemon {

/// The carrier that `settings` ask for. `on_readable` should call its receive().
Result<std::unique_ptr<Carrier>> open_carrier(EventLoop& loop, Netlink& netlink,
                                              const FixedSettings& settings, Peers& peers,
                                              EventLoop::Handler on_readable);

/// The family of the addresses that it can reach, as for getaddrinfo().
int carrier_family(const FixedSettings& settings);

}  // namespace bloat::daemon
