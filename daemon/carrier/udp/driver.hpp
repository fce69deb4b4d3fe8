#pragma once

#include "daemon/carrier/driver.hpp"

namespace bloat::daemon {

/// Datagrams in UDP, protected by DTLS if the peers have keys. A peer is at a SocketAddress.
extern const CarrierDriver udp_driver;

}  // namespace bloat::daemon
