#include "daemon/system/route_tables.hpp"

#include <linux/rtnetlink.h>

#include "daemon/system/errors.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {
namespace {

static_assert(static_cast<int>(RouteTable::main) == RT_TABLE_MAIN &&
              static_cast<int>(RouteType::unreachable) == RTN_UNREACHABLE &&
              static_cast<int>(RouteType::throw_back) == RTN_THROW &&
              static_cast<int>(RouteScope::link) == RT_SCOPE_LINK &&
              static_cast<int>(RouteOrigin::configured) == RTPROT_STATIC &&
              static_cast<int>(RouteOrigin::router_advertisement) == RTPROT_RA);

/// Also clears the flags that report a path's state, which the kernel refuses in a new route.
void read_paths(MutableBytes paths, TableRoute& route) {
  for (rtnexthop path{}; paths.size() >= sizeof path; paths = paths.subspan(path.rtnh_len)) {
    std::memcpy(&path, paths.data(), sizeof path);
    if (path.rtnh_len < sizeof path || path.rtnh_len > paths.size()) return;
    paths[offsetof(rtnexthop, rtnh_flags)] &= RTNH_F_ONLINK;
    if (route.links.empty()) {
      route.gateway = gateway_in(Attributes(paths.first(path.rtnh_len).subspan(sizeof path)));
    }
    route.links.push_back(LinkIndex{path.rtnh_ifindex});
  }
}

void read_way(const Attributes& attributes, TableRoute& route) {
  if (const std::uint32_t link = attributes.number(RTA_OIF)) {
    route.links = {static_cast<LinkIndex>(link)};
    route.gateway = gateway_in(attributes);
  }
  attributes.for_each([&route](std::uint16_t type, Bytes value) {
    if (type == RTA_PREFSRC || type == RTA_METRICS || type == RTA_MULTIPATH || type == RTA_ENCAP ||
        type == RTA_ENCAP_TYPE) {
      route.details.emplace_back(type, Buffer(value.begin(), value.end()));
      if (type == RTA_MULTIPATH) read_paths(route.details.back().second, route);
    }
  });
  // The kernel spells a next-hop object out as well, unless nexthop_compat_mode is off.
  if (const Bytes id = attributes[RTA_NH_ID]; !id.empty() && route.links.empty()) {
    route.details.emplace_back(RTA_NH_ID, Buffer(id.begin(), id.end()));
  }
}

void begin_route(Netlink& netlink, std::uint16_t type, std::uint16_t flags, const TableRoute& route,
                 rtmsg header) {
  header.rtm_family = static_cast<std::uint8_t>(route.network.address.family());
  header.rtm_dst_len = route.network.length;
  netlink.begin(type, NLM_F_ACK | flags, header);
  netlink.add(RTA_TABLE, static_cast<std::uint32_t>(route.table));
  netlink.add(RTA_DST, route.network.address.octets());
  netlink.add(RTA_PRIORITY, route.metric);
}

void add_gateway(Netlink& netlink, const TableRoute& route, const IpAddress& gateway) {
  if (gateway.is_v6() == route.network.address.is_v6()) {
    return netlink.add(RTA_GATEWAY, gateway.octets());
  }
  const auto family = static_cast<sa_family_t>(gateway.family());
  Buffer via(sizeof family + gateway.size());
  std::memcpy(via.data(), &family, sizeof family);
  std::memcpy(via.data() + sizeof family, gateway.octets().data(), gateway.size());
  netlink.add(RTA_VIA, via);
}

void begin_new_route(Netlink& netlink, std::uint16_t flags, const TableRoute& route) {
  begin_route(netlink, RTM_NEWROUTE, NLM_F_CREATE | flags, route,
              {.rtm_protocol = static_cast<std::uint8_t>(route.origin),
               .rtm_scope = static_cast<std::uint8_t>(route.scope),
               .rtm_type = static_cast<std::uint8_t>(route.type),
               .rtm_flags = route.gateway_on_link ? RTNH_F_ONLINK : 0U});
  if (route.links.size() == 1) {
    netlink.add(RTA_OIF, static_cast<std::uint32_t>(route.links.front()));
    if (route.gateway) add_gateway(netlink, route, *route.gateway);
  }
  for (const auto& [type, value] : route.details) netlink.add(type, value);
}

}  // namespace

std::optional<IpAddress> gateway_in(const Attributes& attributes) {
  if (const Bytes gateway = attributes[RTA_GATEWAY]; !gateway.empty()) return IpAddress(gateway);
  // RTA_VIA holds a gateway of the other family.
  if (const Bytes via = attributes[RTA_VIA]; via.size() == sizeof(rtvia) + sizeof(Ipv6Address)) {
    return IpAddress(via.subspan(sizeof(rtvia)));
  }
  return std::nullopt;
}

std::optional<TableRoute> read_route(const nlmsghdr& message) {
  const auto& header = header_of<rtmsg>(message);
  if (header.rtm_family != AF_INET && header.rtm_family != AF_INET6) return std::nullopt;
  const bool is_cached = (header.rtm_flags & RTM_F_CLONED) != 0;
  if (is_cached || header.rtm_src_len != 0 || header.rtm_tos != 0) return std::nullopt;

  const Attributes attributes = attributes_of<rtmsg>(message);
  const IpAddress everywhere = header.rtm_family == AF_INET6 ? Ipv6Address{} : IpAddress{};
  const Bytes network = attributes[RTA_DST];
  TableRoute route{
      .table = RouteTable{attributes.number(RTA_TABLE)},
      .network = {network.empty() ? everywhere : IpAddress(network), header.rtm_dst_len},
      .metric = attributes.number(RTA_PRIORITY),
      .type = RouteType{header.rtm_type},
      .scope = RouteScope{header.rtm_scope},
      .origin = RouteOrigin{header.rtm_protocol},
      .gateway_on_link = (header.rtm_flags & RTNH_F_ONLINK) != 0};
  if (route.type == RouteType::unicast) read_way(attributes, route);
  return route;
}

Result<void> list_routes(Netlink& netlink, const std::function<void(TableRoute)>& visit) {
  netlink.begin(RTM_GETROUTE, NLM_F_DUMP, rtmsg{});
  const int error = netlink.dump([&visit](const nlmsghdr& message) {
    if (auto route = read_route(message)) visit(std::move(*route));
  });
  if (error != 0) return cannot("list the routes", error);
  return {};
}

int put_route(Netlink& netlink, const TableRoute& route,
              std::optional<std::chrono::seconds> lifetime) {
  begin_new_route(netlink, NLM_F_REPLACE, route);
  if (lifetime) netlink.add(RTA_EXPIRES, static_cast<std::uint32_t>(lifetime->count()));
  return netlink.submit();
}

int append_route(Netlink& netlink, const TableRoute& route) {
  begin_new_route(netlink, NLM_F_APPEND, route);
  return netlink.submit();
}

void remove_route(Netlink& netlink, const TableRoute& route) {
  begin_route(netlink, RTM_DELROUTE, 0, route, {.rtm_scope = RT_SCOPE_NOWHERE});
  std::ignore = netlink.submit();
}

}  // namespace bloat::daemon
