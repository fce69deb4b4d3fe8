#include "daemon/system/routes.hpp"

#include <fmt/core.h>
#include <ifaddrs.h>
#include <linux/netconf.h>
#include <linux/rtnetlink.h>

#include <bit>

#include "daemon/system/errors.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {
namespace {

std::uint8_t family_of(const IpAddress& address) {
  return static_cast<std::uint8_t>(address.family());
}

int change_address(Netlink& netlink, std::uint16_t type, std::uint16_t flags, const Link& link,
                   const Prefix& address) {
  // Until duplicate detection ended, nobody could bind an IPv6 address that we had called ready.
  netlink.begin(type, NLM_F_ACK | flags,
                ifaddrmsg{.ifa_family = family_of(address.address),
                          .ifa_prefixlen = address.length,
                          .ifa_flags = IFA_F_NODAD,
                          .ifa_index = static_cast<std::uint32_t>(link.index)});
  netlink.add(IFA_LOCAL, address.address.octets());
  netlink.add(IFA_ADDRESS, address.address.octets());
  return netlink.submit();
}

int change_route(Netlink& netlink, std::uint16_t type, std::uint16_t flags, const Link& link,
                 const Route& route) {
  const bool on_link = !route.via && !route.network.address.is_v6();
  const std::uint8_t scope = on_link ? RT_SCOPE_LINK : RT_SCOPE_UNIVERSE;
  netlink.begin(type, NLM_F_ACK | flags,
                rtmsg{.rtm_family = family_of(route.network.address),
                      .rtm_dst_len = route.network.length,
                      .rtm_table = RT_TABLE_MAIN,
                      .rtm_protocol = RTPROT_STATIC,
                      .rtm_scope = scope,
                      .rtm_type = RTN_UNICAST});
  netlink.add(RTA_DST, route.network.address.octets());
  netlink.add(RTA_OIF, static_cast<std::uint32_t>(link.index));
  if (route.via) netlink.add(RTA_GATEWAY, route.via->octets());
  return netlink.submit();
}

Result<void> judge_addition(int error, std::string_view what, const Prefix& prefix,
                            const Link& link) {
  if (error == 0 || error == EEXIST) return {};
  const std::string action = fmt::format("add {} {} to {}", what, to_string(prefix), link.name);
  if (error == EACCES && prefix.address.is_v6()) {
    return Error{"cannot " + action + ": IPv6 is turned off there (see sysctl disable_ipv6)"};
  }
  return cannot(action, error);
}

bool ask_for_route(Netlink& netlink, LinkIndex arriving_on, const IpAddress& source,
                   const IpAddress& destination, unsigned flags) {
  const auto bits = static_cast<std::uint8_t>(destination.bits());
  netlink.begin(RTM_GETROUTE, 0,
                rtmsg{.rtm_family = family_of(destination),
                      .rtm_dst_len = bits,
                      .rtm_src_len = bits,
                      .rtm_flags = flags});
  netlink.add(RTA_DST, destination.octets());
  netlink.add(RTA_SRC, source.octets());
  netlink.add(RTA_IIF, static_cast<std::uint32_t>(arriving_on));
  return netlink.submit() == 0;
}

bool forwards_ipv6(Netlink& netlink) {
  netlink.begin(RTM_GETNETCONF, 0, netconfmsg{AF_INET6});
  netlink.add(NETCONFA_IFINDEX, static_cast<std::uint32_t>(NETCONFA_IFINDEX_ALL));
  return netlink.submit() == 0 && netlink.number<netconfmsg>(NETCONFA_FORWARDING) != 0;
}

}  // namespace

Result<void> add_address(Netlink& netlink, const Link& link, const Prefix& address) {
  const int error = change_address(netlink, RTM_NEWADDR, NLM_F_CREATE | NLM_F_EXCL, link, address);
  return judge_addition(error, "address", address, link);
}

void remove_address(Netlink& netlink, const Link& link, const Prefix& address) {
  change_address(netlink, RTM_DELADDR, 0, link, address);
}

Result<void> add_route(Netlink& netlink, const Link& link, const Route& route) {
  // Somebody else's route to the same network stays ahead of ours, unless it is the default one.
  const std::uint16_t flags = NLM_F_CREATE | (route.network.length > 0 ? NLM_F_APPEND : 0);
  const int error = change_route(netlink, RTM_NEWROUTE, flags, link, route);
  return judge_addition(error, "route", route.network, link);
}

void remove_route(Netlink& netlink, const Link& link, const Route& route) {
  change_route(netlink, RTM_DELROUTE, 0, link, route);
}

std::vector<Prefix> attached_networks(const Link& link) {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return {};
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(first, freeifaddrs);

  std::vector<Prefix> networks;
  for (const ifaddrs* at = first; at != nullptr; at = at->ifa_next) {
    if (at->ifa_addr == nullptr || at->ifa_netmask == nullptr || at->ifa_name == link.name)
      continue;
    if (at->ifa_addr->sa_family != AF_INET && at->ifa_addr->sa_family != AF_INET6) continue;
    Prefix prefix{SocketAddress::from_native(*at->ifa_addr).address};
    const IpAddress mask = SocketAddress::from_native(*at->ifa_netmask).address;
    for (const std::uint8_t octet : mask.octets()) prefix.length += std::popcount(octet);
    networks.push_back(prefix.network());
  }
  return networks;
}

Reach find_reach(Netlink& netlink, LinkIndex arriving_on, const IpAddress& source,
                 const IpAddress& destination) {
  if (!ask_for_route(netlink, arriving_on, source, destination, 0)) return Reach::none;
  switch (netlink.answer<rtmsg>().rtm_type) {
    case RTN_LOCAL: return Reach::certain;
    case RTN_BROADCAST:
    case RTN_ANYCAST:
    case RTN_MULTICAST: return Reach::shared;
    case RTN_UNICAST: break;
    default: return Reach::none;
  }
  if (static_cast<LinkIndex>(netlink.number<rtmsg>(RTA_OIF)) == arriving_on) return Reach::none;
  // For IPv4, the lookup has already failed if the host does not forward.
  if (destination.is_v6() && !forwards_ipv6(netlink)) return Reach::none;
  if (!ask_for_route(netlink, arriving_on, source, destination, RTM_F_FIB_MATCH))
    return Reach::none;
  return netlink.answer<rtmsg>().rtm_dst_len == 0 ? Reach::by_default : Reach::certain;
}

}  // namespace bloat::daemon
