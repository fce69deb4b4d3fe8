#include "daemon/system/links.hpp"

#include <fmt/core.h>
#include <net/if.h>
#include <net/if_arp.h>

// After the C library's header, it adds only what that lacks.
#include <linux/if.h>
#include <linux/rtnetlink.h>

#include "bloat/base/cursor.hpp"
#include "daemon/system/errors.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {

std::optional<Link> find_link(Netlink& netlink, const std::string& name) {
  if (name.empty() || name.size() >= IFNAMSIZ) return std::nullopt;
  netlink.begin(RTM_GETLINK, 0, ifinfomsg{});
  netlink.add(IFLA_IFNAME, as_octets({name.c_str(), name.size() + 1}));
  if (netlink.submit() != 0) return std::nullopt;

  const auto& header = netlink.answer<ifinfomsg>();
  Link link{.name = name,
            .index = LinkIndex{header.ifi_index},
            .master = static_cast<LinkIndex>(netlink.number<ifinfomsg>(IFLA_MASTER)),
            .mtu = netlink.number<ifinfomsg>(IFLA_MTU),
            .up = (header.ifi_flags & IFF_UP) != 0,
            .has_carrier = (header.ifi_flags & IFF_LOWER_UP) != 0};
  if (header.ifi_type == ARPHRD_ETHER) {
    link.mac = MacAddress{ReadCursor(netlink.attribute<ifinfomsg>(IFLA_ADDRESS)).read_array<6>()};
  }
  ReadCursor statistics(netlink.attribute<ifinfomsg>(IFLA_STATS64), std::endian::native);
  statistics.take(offsetof(rtnl_link_stats64, tx_dropped));
  link.transmit_drops = statistics.read<std::uint64_t>();
  return link;
}

Result<void> bring_up(Netlink& netlink, const Link& link, std::size_t mtu) {
  netlink.begin(
      RTM_SETLINK, NLM_F_ACK,
      ifinfomsg{
          .ifi_index = static_cast<int>(link.index), .ifi_flags = IFF_UP, .ifi_change = IFF_UP});
  netlink.add(IFLA_MTU, static_cast<std::uint32_t>(mtu));
  if (const int error = netlink.submit()) {
    return cannot(fmt::format("bring {} up with MTU {}", link.name, mtu), error);
  }
  return {};
}

Result<void> attach_to_bridge(Netlink& netlink, const Link& link, const Link& bridge) {
  netlink.begin(RTM_SETLINK, NLM_F_ACK, ifinfomsg{.ifi_index = static_cast<int>(link.index)});
  netlink.add(IFLA_MASTER, static_cast<std::uint32_t>(bridge.index));
  const int error = netlink.submit();
  if (error == EOPNOTSUPP) return Error{bridge.name + " is not a bridge (check --bridge)"};
  if (error != 0) return cannot(fmt::format("attach {} to {}", link.name, bridge.name), error);
  return {};
}

}  // namespace bloat::daemon
