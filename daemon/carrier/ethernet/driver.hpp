#pragma once

#include "daemon/carrier/driver.hpp"

namespace bloat::daemon {

/// Datagrams in Ethernet II frames (RFC 3252, section 5.1). A peer is at a MacAddress.
extern const CarrierDriver ethernet_driver;
/// The same behind LLC/SNAP (section 5.2).
extern const CarrierDriver snap_driver;

}  // namespace bloat::daemon
