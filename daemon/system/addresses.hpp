// The addresses of the kernel's network interfaces.
#pragma once

#include <vector>

#include "bloat/base/ip_address.hpp"
#include "daemon/system/links.hpp"

namespace bloat::daemon {

struct LinkAddress {
  Prefix prefix;
  bool automatic = false;  ///< Leased, learned from a router, or made up by the kernel.
  /// Added by a bloatd. The kernel keeps this tag from Linux 5.18 on.
  bool tagged = false;
  bool detects_duplicates = true;
};

std::vector<LinkAddress> list_addresses(Netlink& netlink, LinkIndex link);

/// Returns 0 or an errno, which is EEXIST if the link has the address already.
int add_address(Netlink& netlink, LinkIndex link, const LinkAddress& address);
/// Removes only that one, though the kernel takes a primary IPv4 address's secondaries with it.
void remove_address(Netlink& netlink, LinkIndex link, const Prefix& address);

}  // namespace bloat::daemon
