#include "daemon/host/attachment.hpp"

#include "daemon/host/cable/port_attachment.hpp"
#include "daemon/host/tunnel_attachment.hpp"

namespace bloat::daemon {

Result<std::unique_ptr<Attachment>> Attachment::open(EventLoop& loop, Netlink& netlink,
                                                     const FixedSettings& settings,
                                                     Handlers handlers) {
  const auto attach = settings.port.empty() ? attach_tunnel : attach_port;
  return attach(loop, netlink, settings, std::move(handlers));
}

}  // namespace bloat::daemon
