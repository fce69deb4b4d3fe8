#pragma once

#include "daemon/mesh/roster.hpp"

namespace bloat::test {

/// The roster of a hub with the sites s0, s1 and so on. Site N has 198.51.100.N and
/// 2001:db8:N::/48.
inline Buffer roster_of(std::uint8_t count) {
  std::vector<daemon::Peer> sites(count);
  std::vector<daemon::Peer*> listed;
  for (std::uint8_t n = 0; n < count; ++n) {
    sites[n].settings = {.name = "s" + std::to_string(n),
                         .allowed_ips = {{Ipv4Address{{198, 51, 100, n}}, 32},
                                         {Ipv6Address{{0x20, 0x01, 0x0d, 0xb8, 0, n}}, 48}}};
    if (n % 8 == 7) sites[n].settings.vlans = VlanSet().set(n);
    listed.push_back(&sites[n]);
  }
  return daemon::write_roster(listed);
}

}  // namespace bloat::test
