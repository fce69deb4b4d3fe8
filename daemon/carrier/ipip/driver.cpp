#include "daemon/carrier/ipip/driver.hpp"

#include "common/config/addresses.hpp"
#include "daemon/carrier/gateway/gateway_carrier.hpp"

namespace bloat::daemon {
namespace {

void check_suits_ipip(const Entry& entry, Port port, bool is_ipv6) {
  if (port != Port{}) entry.refuse("ipip has no ports; leave it out, or use the udp carrier");
  if (is_ipv6) entry.refuse("ipip runs over IPv4 only; use the udp carrier for IPv6");
}

Endpoint read_ipip_endpoint(const Entry& entry, const FixedSettings& fixed) {
  Endpoint endpoint = read_host(entry, fixed, Port{}, "an IPv4 address or a host's name");
  if (const auto address = socket_address_of(endpoint)) {
    check_suits_ipip(entry, address->port, address->address.is_v6());
  } else {
    const auto& host = std::get<HostName>(endpoint);
    check_suits_ipip(entry, host.port, host.name.find(':') != std::string::npos);
  }
  return endpoint;
}

SocketAddress read_ipip_listen(const Entry& entry) {
  const SocketAddress address = read_local_address(entry, Port{});
  check_suits_ipip(entry, address.port, address.address.is_v6());
  return address;
}

Result<std::unique_ptr<Carrier>> open_ipip(const CarrierContext& context) {
  return GatewayCarrier::open(context, Protocol::ipip);
}

}  // namespace

constinit const CarrierDriver ipip_driver{
    {.name = "ipip", .read_endpoint = read_ipip_endpoint, .read_listen = read_ipip_listen},
    open_ipip,
    [](const FixedSettings&) { return AF_INET; }};

}  // namespace bloat::daemon
