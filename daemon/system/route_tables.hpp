// The entries of the kernel's routing tables.
#pragma once

#include <chrono>
#include <functional>
#include <vector>

#include "bloat/base/ip_address.hpp"
#include "daemon/system/links.hpp"

namespace bloat::daemon {

class Attributes;

enum class RouteTable : std::uint32_t { main = 254 };

/// The values are the kernel's, and those that have no name here occur too.
enum class RouteType : std::uint8_t { unicast = 1, unreachable = 7, throw_back = 9 };
enum class RouteScope : std::uint8_t { global = 0, link = 253 };
enum class RouteOrigin : std::uint8_t { kernel = 2, configured = 4, router_advertisement = 9 };

struct TableRoute {
  RouteTable table = RouteTable::main;
  Prefix network;
  std::uint32_t metric = 0;
  RouteType type = RouteType::unicast;
  RouteScope scope = RouteScope::global;
  RouteOrigin origin = RouteOrigin::configured;
  /// The links that it leaves by: one, several for multipath, or none if it is not unicast.
  std::vector<LinkIndex> links;
  std::optional<IpAddress> gateway;  ///< With multipath, that of the first path.
  bool gateway_on_link = false;      ///< ip-route(8)'s `onlink`.
  /// The attributes that a copy must keep, as the kernel wrote them: paths, source, MTU and so on.
  std::vector<std::pair<std::uint16_t, Buffer>> details;

  bool operator==(const TableRoute&) const = default;
};

/// From the attributes of a route, or of one of its paths.
std::optional<IpAddress> gateway_in(const Attributes& attributes);
/// From an RTM_NEWROUTE or RTM_DELROUTE. Nothing for a route that is not one of IP, or that holds
/// only for some sources or some TOS.
std::optional<TableRoute> read_route(const nlmsghdr& message);
Result<void> list_routes(Netlink& netlink, const std::function<void(TableRoute)>& visit);

/// Replaces any route with the same table, network and metric. Only IPv6 has routes with a
/// lifetime. Returns 0 or an errno.
int put_route(Netlink& netlink, const TableRoute& route,
              std::optional<std::chrono::seconds> lifetime = {});
/// Puts it behind any route with the same table, network and metric. Returns 0 or an errno.
int append_route(Netlink& netlink, const TableRoute& route);
/// Removes the route with that table, network and metric, if there is one.
void remove_route(Netlink& netlink, const TableRoute& route);

}  // namespace bloat::daemon
