#include "daemon/carrier/ethernet/driver.hpp"

#include "common/config/section.hpp"
#include "daemon/carrier/ethernet/link_carrier.hpp"

namespace bloat::daemon {
namespace {

Endpoint read_peer_mac(const Entry& entry, const FixedSettings& /*fixed*/) {
  const auto mac = MacAddress::parse(entry.value);
  if (!mac) entry.expected("a MAC like 02:00:00:00:00:02; for a host, set carrier to udp or ipip");
  if (mac->is_group()) entry.expected("the MAC of one host");
  return Location(*mac);
}

template <Encapsulation encapsulation>
Result<std::unique_ptr<Carrier>> open_link(const CarrierContext& context) {
  return LinkCarrier::open(context, encapsulation);
}

}  // namespace

constinit const CarrierDriver ethernet_driver{
    {.name = "ethernet", .on_link = true, .read_endpoint = read_peer_mac},
    open_link<Encapsulation::ethernet2>};

constinit const CarrierDriver snap_driver{
    {.name = "snap", .on_link = true, .read_endpoint = read_peer_mac},
    open_link<Encapsulation::snap>};

}  // namespace bloat::daemon
