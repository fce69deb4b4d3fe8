#include "daemon/system/local_addresses.hpp"

#include <ifaddrs.h>
#include <net/if.h>

#include <algorithm>
#include <bit>
#include <memory>

#include "common/net/endpoint.hpp"

namespace bloat::daemon {

std::vector<Prefix> addresses_beside(std::span<const Prefix> own) {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return {};
  const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> owner(first, freeifaddrs);

  std::vector<Prefix> addresses;
  for (const ifaddrs* at = first; at != nullptr; at = at->ifa_next) {
    const bool on_lan = (at->ifa_flags & (IFF_UP | IFF_LOOPBACK | IFF_POINTOPOINT)) == IFF_UP;
    if (!on_lan || at->ifa_addr == nullptr || at->ifa_netmask == nullptr) continue;
    if (at->ifa_addr->sa_family != AF_INET && at->ifa_addr->sa_family != AF_INET6) continue;
    Prefix prefix{SocketAddress::from_native(*at->ifa_addr).address};
    const IpAddress mask = SocketAddress::from_native(*at->ifa_netmask).address;
    for (const std::uint8_t octet : mask.octets()) prefix.length += std::popcount(octet);
    if (std::ranges::count(own, prefix) == 0) addresses.push_back(prefix);
  }
  return addresses;
}

}  // namespace bloat::daemon
