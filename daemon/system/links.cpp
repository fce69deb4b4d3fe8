#include "daemon/system/links.hpp"

#include <net/if.h>
#include <net/if_arp.h>
#include <netinet/in.h>

// After the C library's headers, these add only what those lack.
#include <linux/if.h>
#include <linux/ipv6.h>
#include <linux/rtnetlink.h>

#include "bloat/base/cursor.hpp"
#include "daemon/system/errors.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {
namespace {

std::optional<MacAddress> mac_in(Bytes value) {
  if (value.size() != sizeof(MacAddress)) return std::nullopt;
  return MacAddress{load_array<sizeof(MacAddress)>(value, 0)};
}

bool ipv6_is_on(const Attributes& link) {
  ReadCursor sysctls(link.nested(IFLA_AF_SPEC).nested(AF_INET6)[IFLA_INET6_CONF],
                     std::endian::native);
  sysctls.take(DEVCONF_DISABLE_IPV6 * sizeof(std::uint32_t));
  return sysctls.read<std::uint32_t>() == 0 && sysctls.ok();
}

Link read_link(const nlmsghdr& message) {
  const auto& header = header_of<ifinfomsg>(message);
  const Attributes attributes = attributes_of<ifinfomsg>(message);
  Link link{.name = attributes.text(IFLA_IFNAME),
            .kind = attributes.nested(IFLA_LINKINFO).text(IFLA_INFO_KIND),
            .index = LinkIndex{header.ifi_index},
            .master = static_cast<LinkIndex>(attributes.number(IFLA_MASTER)),
            .group = LinkGroup{attributes.number(IFLA_GROUP)},
            .mtu = attributes.number(IFLA_MTU),
            .up = (header.ifi_flags & IFF_UP) != 0,
            .has_carrier = (header.ifi_flags & IFF_LOWER_UP) != 0,
            .has_ipv6 = ipv6_is_on(attributes)};
  attributes.nested(IFLA_PROP_LIST).for_each([&link](std::uint16_t type, Bytes name) {
    if (type == IFLA_ALT_IFNAME) link.alternative_names.emplace_back(as_text(name).data());
  });
  // For a veth, IFLA_LINK is its other end.
  if (link.kind != "veth" && attributes[IFLA_LINK_NETNSID].empty()) {
    link.parent = static_cast<LinkIndex>(attributes.number(IFLA_LINK));
  }
  if (header.ifi_type == ARPHRD_ETHER) {
    link.mac = mac_in(attributes[IFLA_ADDRESS]);
    link.permanent_mac = mac_in(attributes[IFLA_PERM_ADDRESS]);
  }
  ReadCursor statistics(attributes[IFLA_STATS64], std::endian::native);
  statistics.take(offsetof(rtnl_link_stats64, tx_dropped));
  link.transmit_drops = statistics.read<std::uint64_t>();
  return link;
}

ifinfomsg about_link(LinkIndex link) { return {.ifi_index = static_cast<int>(link)}; }

int change_alternative_name(Netlink& netlink, std::uint16_t type, LinkIndex link,
                            const std::string& name) {
  netlink.begin(type, NLM_F_ACK, about_link(link));
  netlink.nest(IFLA_PROP_LIST, [&] { netlink.add(IFLA_ALT_IFNAME, name); });
  return netlink.submit();
}

}  // namespace

std::optional<Link> find_link(Netlink& netlink, const std::string& name) {
  if (name.empty() || name.size() >= IFNAMSIZ) return std::nullopt;
  netlink.begin(RTM_GETLINK, 0, ifinfomsg{});
  netlink.add(IFLA_IFNAME, name);
  if (netlink.submit() != 0) return std::nullopt;
  return read_link(netlink.answer());
}

std::optional<Link> find_link(Netlink& netlink, LinkIndex index) {
  if (index == LinkIndex::none) return std::nullopt;
  netlink.begin(RTM_GETLINK, 0, about_link(index));
  if (netlink.submit() != 0) return std::nullopt;
  return read_link(netlink.answer());
}

Result<std::vector<Link>> list_links(Netlink& netlink) {
  std::vector<Link> links;
  netlink.begin(RTM_GETLINK, NLM_F_DUMP, ifinfomsg{});
  const int error = netlink.dump([&](const nlmsghdr& link) { links.push_back(read_link(link)); });
  if (error != 0) return cannot("list the network interfaces", error);
  return links;
}

LinkIndex subject_of(const nlmsghdr& event) {
  switch (event.nlmsg_type) {
    case RTM_NEWLINK:
    case RTM_DELLINK: return LinkIndex{header_of<ifinfomsg>(event).ifi_index};
    case RTM_NEWADDR:
    case RTM_DELADDR: return static_cast<LinkIndex>(header_of<ifaddrmsg>(event).ifa_index);
    default: return LinkIndex::none;
  }
}

int change_link(Netlink& netlink, LinkIndex link, const LinkChange& change) {
  ifinfomsg header = about_link(link);
  if (change.up) {
    header.ifi_change = IFF_UP;
    header.ifi_flags = *change.up ? IFF_UP : 0;
  }
  netlink.begin(RTM_SETLINK, NLM_F_ACK, header);
  if (change.mtu) netlink.add(IFLA_MTU, static_cast<std::uint32_t>(*change.mtu));
  if (change.mac) netlink.add(IFLA_ADDRESS, change.mac->octets);
  if (change.group) netlink.add(IFLA_GROUP, static_cast<std::uint32_t>(*change.group));
  if (change.master) netlink.add(IFLA_MASTER, static_cast<std::uint32_t>(*change.master));
  return netlink.submit();
}

int add_alternative_name(Netlink& netlink, LinkIndex link, const std::string& name) {
  return change_alternative_name(netlink, RTM_NEWLINKPROP, link, name);
}

int remove_alternative_name(Netlink& netlink, LinkIndex link, const std::string& name) {
  return change_alternative_name(netlink, RTM_DELLINKPROP, link, name);
}

void disable_link_local_address(Netlink& netlink, LinkIndex link) {
  const std::uint8_t mode = IN6_ADDR_GEN_MODE_NONE;
  netlink.begin(RTM_SETLINK, NLM_F_ACK, about_link(link));
  netlink.nest(IFLA_AF_SPEC, [&] {
    netlink.nest(AF_INET6, [&] { netlink.add(IFLA_INET6_ADDR_GEN_MODE, octets_of(mode)); });
  });
  // It fails only where there is no IPv6.
  std::ignore = netlink.submit();
}

}  // namespace bloat::daemon
