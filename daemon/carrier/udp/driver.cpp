#include "daemon/carrier/udp/driver.hpp"

#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/carrier/gateway/gateway_carrier.hpp"
#include "daemon/carrier/websocket/fallback_carrier.hpp"

namespace bloat::daemon {
namespace {

Result<std::unique_ptr<Carrier>> open_udp(const CarrierContext& context) {
  auto udp = GatewayCarrier::open(context, Protocol::udp);
  if (!udp || !context.settings.keyed) return udp;

  udp = FallbackCarrier::open(context, std::move(*udp));
  if (!udp) return udp;
  auto dtls = dtls::Context::create();
  if (!dtls) return dtls.error();
  return std::unique_ptr<Carrier>(
      std::make_unique<DtlsCarrier>(std::move(*dtls), std::move(*udp), context.peers));
}

int udp_name_family(const FixedSettings& settings) {
  if (!settings.listen || settings.listen->address == IpAddress(Ipv6Address{})) return AF_UNSPEC;
  return settings.listen->address.family();
}

}  // namespace

constinit const CarrierDriver udp_driver{udp_carrier_type, open_udp, udp_name_family};

}  // namespace bloat::daemon
