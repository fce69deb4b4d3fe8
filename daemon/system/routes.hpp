// The kernel's addresses and routes. Adding what is there, or removing what is not, succeeds.
#pragma once

#include <vector>

#include "common/config/settings.hpp"
#include "daemon/system/links.hpp"

namespace bloat::daemon {

Result<void> add_address(Netlink& netlink, const Link& link, const Prefix& address);
void remove_address(Netlink& netlink, const Link& link, const Prefix& address);
Result<void> add_route(Netlink& netlink, const Link& link, const Route& route);
void remove_route(Netlink& netlink, const Link& link, const Route& route);

/// The networks that interfaces other than `link` are attached to.
std::vector<Prefix> attached_networks(const Link& link);

/// What this host would do with a packet.
enum class Reach : std::uint8_t {
  none,        ///< Drop it, or send it back the way it came.
  by_default,  ///< Forward it by its default route, which any other host might have too.
  certain,     ///< Keep it, or forward it by a route to its network.
  shared,      ///< Keep it as one of many: it is a broadcast.
};

Reach find_reach(Netlink& netlink, LinkIndex arriving_on, const IpAddress& source,
                 const IpAddress& destination);

}  // namespace bloat::daemon
