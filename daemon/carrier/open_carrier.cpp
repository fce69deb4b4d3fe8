#include "daemon/carrier/open_carrier.hpp"

#include "daemon/carrier/dtls/dtls_carrier.hpp"
#include "daemon/carrier/gateway_carrier.hpp"
#include "daemon/carrier/link_carrier.hpp"

namespace bloat::daemon {

Result<std::unique_ptr<Carrier>> open_carrier(EventLoop& loop, Netlink& netlink,
                                              const FixedSettings& settings, Peers& peers,
                                              EventLoop::Handler on_readable) {
  if (!is_gateway(settings.carrier)) {
    return LinkCarrier::open(loop, netlink, settings, std::move(on_readable));
  }
  auto socket = open_gateway_socket(settings);
  if (!socket) return socket.error();
  std::unique_ptr<Carrier> carrier =
      std::make_unique<GatewayCarrier>(loop, std::move(*socket), settings, std::move(on_readable));
  if (!settings.keyed) return carrier;

  auto context = dtls::Context::create();
  if (!context) return context.error();
  carrier = std::make_unique<DtlsCarrier>(std::move(*context), std::move(carrier), peers);
  return carrier;
}

int carrier_family(const FixedSettings& settings) {
  if (settings.carrier == CarrierKind::ipip) return AF_INET;
  if (!settings.listen || settings.listen->address == IpAddress(Ipv6Address{})) return AF_UNSPEC;
  return settings.listen->address.family();
}

}  // namespace bloat::daemon
