// The table of carriers.
#pragma once

#include "daemon/carrier/driver.hpp"

namespace bloat::daemon {

CarrierTypes carrier_types();

/// `settings` must have been loaded with carrier_types().
inline const CarrierDriver& driver_of(const FixedSettings& settings) {
  return *static_cast<const CarrierDriver*>(settings.carrier);
}

}  // namespace bloat::daemon
