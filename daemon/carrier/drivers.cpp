#include "daemon/carrier/drivers.hpp"

#include <array>

#include "daemon/carrier/ethernet/driver.hpp"
#include "daemon/carrier/ipip/driver.hpp"
#include "daemon/carrier/udp/driver.hpp"

namespace bloat::daemon {

CarrierTypes carrier_types() {
  static constexpr auto table = std::to_array<const CarrierType*>({
      &ethernet_driver,
      &snap_driver,
      &ipip_driver,
      &udp_driver,
  });
  return table;
}

}  // namespace bloat::daemon
