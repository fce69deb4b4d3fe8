// Questions to the kernel about the way that a packet would take.
#pragma once

#include "bloat/base/ip_address.hpp"
#include "daemon/system/links.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

struct NextHop {
  LinkIndex link{};
  std::optional<IpAddress> gateway;

  bool operator==(const NextHop&) const = default;
};

/// For a packet from a socket with this mark. Nothing if there is no route.
std::optional<NextHop> find_next_hop(Netlink& netlink, const IpAddress& destination,
                                     SocketMark mark = SocketMark::none);
/// For a packet that the host sends or forwards from `source`.
std::optional<NextHop> find_next_hop(Netlink& netlink, const IpAddress& source,
                                     const IpAddress& destination);

/// What this host would do with a packet.
enum class Reach : std::uint8_t {
  none,        ///< Drop it, or send it back the way it came.
  by_default,  ///< Forward it by its default route, which any other host might have too.
  certain,     ///< Keep it, or forward it by a route to its network.
  shared,      ///< Keep it as one of many: it is a broadcast.
};

Reach find_reach(Netlink& netlink, LinkIndex arriving_on, const IpAddress& source,
                 const IpAddress& destination);

/// Whether any link drops IPv4 packets whose source is routed by another link (rp_filter = 1).
bool has_strict_reverse_path_filter(Netlink& netlink);

}  // namespace bloat::daemon
