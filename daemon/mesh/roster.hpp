// A hub's list of its sites, which it gives to those that trust it. docs/wire-format.md has the
// octets.
#pragma once

#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

inline constexpr std::size_t max_roster_size = 1 << 20;
inline constexpr std::size_t max_roster_sites = 4096;

struct Site {
  std::string name;
  /// Changes with the site's key, so that a site that is invited anew counts as another.
  std::uint32_t key_tag = 0;
  std::optional<VlanSet> vlans;
  std::vector<IpAddress> addresses;  ///< Its own, on a TAP link.
  std::vector<Prefix> allowed_ips;

  [[nodiscard]] bool carries(std::uint16_t vlan) const { return !vlans || vlans->test(vlan); }
  bool operator==(const Site&) const = default;
};

Buffer write_roster(std::span<Peer* const> peers);
/// Nothing if the octets are no roster.
std::optional<std::vector<Site>> read_roster(Bytes octets);

}  // namespace bloat::daemon
