#include "daemon/host/bridge.hpp"

#include <algorithm>

#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// Until a bridge has been given a MAC, it takes the lowest of its ports'. If that would be
/// `device`'s, this gives the bridge the MAC that it has.
void pin_bridge_mac(Netlink& netlink, const Link& bridge, const Link& device) {
  Result<std::vector<Link>> ports = list_links(netlink);
  if (!ports) return;
  std::erase_if(*ports, [&](const Link& link) { return link.master != bridge.index; });
  if (std::ranges::any_of(*ports, [&](const Link& port) { return port.mac < device.mac; })) return;
  // An empty bridge's STP id is zero, and only a change of its MAC sets the id.
  if (ports->empty()) change_link(netlink, bridge.index, {.mac = device.mac});
  change_link(netlink, bridge.index, {.mac = bridge.mac});
}

}  // namespace

Result<Link> join_bridge(Netlink& netlink, const Link& device, const std::string& name) {
  const std::optional<Link> bridge = find_link(netlink, name);
  if (!bridge) {
    return Error{
        fmt::format("there is no bridge {0} (make one: ip link add {0} up type bridge)", name)};
  }
  if (device.master == bridge->index) return *bridge;

  if (bridge->kind == "bridge") pin_bridge_mac(netlink, *bridge, device);
  const int error = change_link(netlink, device.index, {.master = bridge->index});
  if (error == EOPNOTSUPP) return Error{name + " is not a bridge (check --bridge)"};
  if (error != 0) return cannot(fmt::format("attach {} to {}", device.name, name), error);

  if (const auto joined = find_link(netlink, bridge->index); joined && joined->mtu < bridge->mtu) {
    log::warning("the MTU of {} has fallen from {} to that of {}; give --mtu {} to keep it", name,
                 bridge->mtu, device.name, bridge->mtu);
  }
  return *bridge;
}

}  // namespace bloat::daemon
