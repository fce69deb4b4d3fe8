#include "daemon/host/bridge.hpp"

#include <algorithm>

#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// Until a bridge has been given a MAC, it takes the lowest of its ports'.
bool would_take_mac(Netlink& netlink, const Link& bridge, const Link& device) {
  const auto links = list_links(netlink);
  return !links || std::ranges::none_of(*links, [&](const Link& port) {
    return port.master == bridge.index && port.mac < device.mac;
  });
}

}  // namespace

Result<Link> join_bridge(Netlink& netlink, const Link& device, const std::string& name) {
  const std::optional<Link> bridge = find_link(netlink, name);
  if (!bridge) {
    return Error{
        fmt::format("there is no bridge {0} (make one: ip link add {0} up type bridge)", name)};
  }
  if (device.master == bridge->index) return *bridge;

  if (bridge->kind == "bridge" && would_take_mac(netlink, *bridge, device)) {
    change_link(netlink, bridge->index, {.mac = bridge->mac});
  }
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
