// The networks that this host reaches without a tunnel of ours, which a lab must not reuse.
#pragma once

#include <string>
#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::cli {

struct LocalNetwork {
  Prefix network;
  std::string device;
};

/// The subnets of this host's addresses, and the IPv4 routes of its main table.
std::vector<LocalNetwork> local_networks();

struct Clash {
  Prefix ours;
  LocalNetwork local;
};

/// Those of a lab's networks that overlap one on another device than the lab's `own_devices`. A
/// default route, or a half of one, overlaps on purpose and is no clash.
std::vector<Clash> find_clashes(const std::vector<Prefix>& lab,
                                const std::vector<LocalNetwork>& local,
                                const std::vector<std::string>& own_devices);

/// "the lab's 198.51.100.0/24 clashes with 198.51.100.0/25 on eth0".
std::string to_string(const Clash& clash);

}  // namespace bloat::cli
