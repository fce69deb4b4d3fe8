#pragma once

#include "daemon/carrier/driver.hpp"

namespace bloat::daemon {

/// Datagrams in IPv4 packets of protocol 4 (RFC 3252, section 6). A peer is at a SocketAddress
/// whose port is 0.
extern const CarrierDriver ipip_driver;

}  // namespace bloat::daemon
