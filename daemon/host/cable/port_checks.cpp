#include "daemon/host/cable/port_checks.hpp"

#include <fmt/core.h>

#include "daemon/system/addresses.hpp"
#include "daemon/system/route_tables.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {
namespace {

/// The kernel stacks devices no deeper.
constexpr int max_link_stack = 8;

bool depends_on(Netlink& netlink, std::optional<Link> link, const Link& port) {
  for (int depth = 0; link && depth < max_link_stack; ++depth) {
    if (link->index == port.index || link->index == port.master) return true;
    link = find_link(netlink, link->parent);
  }
  return false;
}

bool has_only_default_route(Netlink& netlink, const Link& port) {
  bool by_port = false;
  bool by_other = false;
  std::ignore = list_routes(netlink, [&](const TableRoute& route) {
    if (route.table != RouteTable::main || route.network.length > 0) return;
    // The lab behind the port may have advertised a router to this host.
    if (route.origin == RouteOrigin::router_advertisement) return;
    (route.links == std::vector{port.index} ? by_port : by_other) = true;
  });
  return by_port && !by_other;
}

Error underlay_error(const Link& port, const std::string& reason) {
  return {
      fmt::format("{} cannot be the port: {}, and the host can neither send nor receive on a "
                  "port (give --port another device)",
                  port.name, reason)};
}

}  // namespace

Result<void> check_not_underlay(Netlink& netlink, const Link& port, const FixedSettings& settings,
                                std::span<const IpAddress> peers, SocketMark mark) {
  if (!settings.link.empty()) {
    if (!depends_on(netlink, find_link(netlink, settings.link), port)) return {};
    return underlay_error(port, "it carries the link " + settings.link);
  }
  for (const IpAddress& peer : peers) {
    // The route to a link-local address is on every link, and says nothing.
    if (peer.is_v6() && peer.is_link_local()) continue;
    const std::optional<NextHop> hop = find_next_hop(netlink, peer, mark);
    if (hop && depends_on(netlink, find_link(netlink, hop->link), port)) {
      return underlay_error(port, "the underlay's route to " + to_string(peer) + " leaves by it");
    }
  }
  for (const LinkAddress& address : list_addresses(netlink, port.index)) {
    if (settings.listen && settings.listen->address == address.prefix.address) {
      return underlay_error(port, "it has the underlay's address, which --listen names");
    }
  }
  if (peers.empty() && !settings.listen && has_only_default_route(netlink, port)) {
    return underlay_error(port, "the underlay's default route leaves by it");
  }
  return {};
}

Result<void> check_usable(Netlink& netlink, const Link& port, LinkIndex own_device) {
  if (port.index == own_device) {
    return Error{port.name + " cannot be the port: it is the daemon's own device"};
  }
  if (!port.mac) return Error{port.name + " cannot be the port: it is not an Ethernet device"};
  if (const std::optional<Link> master = find_link(netlink, port.master)) {
    return Error{
        fmt::format("{0} cannot be the port: it belongs to {1} (free it: ip link set {0} nomaster)",
                    port.name, master->name)};
  }
  return {};
}

}  // namespace bloat::daemon
