#include "daemon/host/routing/leak_guard.hpp"

#include <fmt/core.h>

#include "daemon/device/tun_driver.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {

Result<Link> LeakGuard::ensure_up(Netlink& netlink) {
  std::optional<Link> link = find_tun_link(netlink, descriptor_.get());
  if (link && link->up && link->group == slot_.group()) return *link;

  const std::string name = fmt::format("bloat-guard{}", slot_.number());
  if (!link) {
    descriptor_ = {};
    auto opened = open_tun(name, Layer::ip);
    if (!opened) return opened.error();
    descriptor_ = std::move(*opened);
    link = find_tun_link(netlink, descriptor_.get());
  }
  if (link) {
    disable_link_local_address(netlink, link->index);
    const int error = change_link(netlink, link->index, {.up = true, .group = slot_.group()});
    if (error != 0) return cannot("bring up " + name, error);
    link->up = true;
    return *link;
  }
  return cannot("bring up " + name, ENODEV);
}

}  // namespace bloat::daemon
