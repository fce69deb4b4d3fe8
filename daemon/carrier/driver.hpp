#pragma once

#include <memory>

#include "bloat/base/result.hpp"
#include "daemon/carrier/carrier.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/system/event_loop.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

class Netlink;

/// What the daemon lends a carrier. All of it outlives the carrier.
struct CarrierContext {
  EventLoop& loop;
  Netlink& netlink;
  const FixedSettings& settings;
  Peers& peers;
  SocketMark mark{};               ///< For every IP socket, to keep its packets out of the tunnel.
  EventLoop::Handler on_readable;  ///< Calls the carrier's receive().
};

/// A kind of carrier: how it is configured, and how it is opened. Each carrier's folder defines
/// one.
struct CarrierDriver : CarrierType {
  Result<std::unique_ptr<Carrier>> (*open)(const CarrierContext& context) = nullptr;
  /// The family of the addresses that a peer's name may resolve to, as for getaddrinfo().
  int (*name_family)(const FixedSettings& settings) = [](const FixedSettings&) {
    return AF_UNSPEC;
  };
};

}  // namespace bloat::daemon
