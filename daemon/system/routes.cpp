#include "daemon/system/routes.hpp"

#include <linux/netconf.h>
#include <linux/rtnetlink.h>

#include "daemon/system/netlink.hpp"
#include "daemon/system/route_tables.hpp"

namespace bloat::daemon {
namespace {

struct RouteQuestion {
  IpAddress destination;
  std::optional<IpAddress> source;
  LinkIndex arriving_on{};
  SocketMark mark{};
  unsigned flags = 0;
};

bool ask_for_route(Netlink& netlink, const RouteQuestion& question) {
  const auto bits = static_cast<std::uint8_t>(question.destination.bits());
  netlink.begin(RTM_GETROUTE, 0,
                rtmsg{.rtm_family = static_cast<std::uint8_t>(question.destination.family()),
                      .rtm_dst_len = bits,
                      .rtm_src_len = question.source ? bits : std::uint8_t{0},
                      .rtm_flags = question.flags});
  netlink.add(RTA_DST, question.destination.octets());
  if (question.source) netlink.add(RTA_SRC, question.source->octets());
  netlink.add(RTA_IIF, static_cast<std::uint32_t>(question.arriving_on));
  netlink.add(RTA_MARK, static_cast<std::uint32_t>(question.mark));
  return netlink.submit() == 0;
}

std::optional<NextHop> ask_for_next_hop(Netlink& netlink, const RouteQuestion& question) {
  if (!ask_for_route(netlink, question)) return std::nullopt;
  const Attributes route = attributes_of<rtmsg>(netlink.answer());
  return NextHop{static_cast<LinkIndex>(route.number(RTA_OIF)), gateway_in(route)};
}

bool forwards_ipv6(Netlink& netlink) {
  netlink.begin(RTM_GETNETCONF, 0, netconfmsg{AF_INET6});
  netlink.add(NETCONFA_IFINDEX, static_cast<std::uint32_t>(NETCONFA_IFINDEX_ALL));
  return netlink.submit() == 0 &&
         attributes_of<netconfmsg>(netlink.answer()).number(NETCONFA_FORWARDING) != 0;
}

}  // namespace

std::optional<NextHop> find_next_hop(Netlink& netlink, const IpAddress& destination,
                                     SocketMark mark) {
  return ask_for_next_hop(netlink, {.destination = destination, .mark = mark});
}

std::optional<NextHop> find_next_hop(Netlink& netlink, const IpAddress& source,
                                     const IpAddress& destination) {
  if (auto sent = ask_for_next_hop(netlink, {destination, source})) return sent;
  // For a source of another host's, IPv4 must be told where the packet came in.
  if (const auto back = find_next_hop(netlink, source)) {
    if (auto passed = ask_for_next_hop(netlink, {destination, source, back->link})) return passed;
  }
  return find_next_hop(netlink, destination);
}

Reach find_reach(Netlink& netlink, LinkIndex arriving_on, const IpAddress& source,
                 const IpAddress& destination) {
  RouteQuestion question{destination, source, arriving_on};
  const auto hop = ask_for_next_hop(netlink, question);
  if (!hop) return Reach::none;
  switch (header_of<rtmsg>(netlink.answer()).rtm_type) {
    case RTN_LOCAL: return Reach::certain;
    case RTN_BROADCAST:
    case RTN_ANYCAST:
    case RTN_MULTICAST: return Reach::shared;
    case RTN_UNICAST: break;
    default: return Reach::none;
  }
  if (hop->link == arriving_on) return Reach::none;
  // For IPv4, the lookup has already failed if the host does not forward.
  if (destination.is_v6() && !forwards_ipv6(netlink)) return Reach::none;
  question.flags = RTM_F_FIB_MATCH;
  if (!ask_for_route(netlink, question)) return Reach::none;
  return header_of<rtmsg>(netlink.answer()).rtm_dst_len == 0 ? Reach::by_default : Reach::certain;
}

bool has_strict_reverse_path_filter(Netlink& netlink) {
  constexpr std::uint32_t strict = 1;
  bool found = false;
  netlink.begin(RTM_GETNETCONF, NLM_F_DUMP, netconfmsg{AF_INET});
  const int error = netlink.dump([&found](const nlmsghdr& message) {
    found |= attributes_of<netconfmsg>(message).number(NETCONFA_RP_FILTER) == strict;
  });
  return found || error != 0;
}

}  // namespace bloat::daemon
