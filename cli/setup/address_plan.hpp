// Handing out a lab's addresses.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::cli {

bool overlap(const Prefix& a, const Prefix& b);

/// The prefix that holds `address` alone.
Prefix host_prefix(const IpAddress& address);

/// Whether a host may have this address. A subnet's first is reserved, and in IPv4 its last too,
/// except in a subnet of one or two.
bool is_usable(const Prefix& address);

/// The lowest usable address of `subnet` outside `taken`. A prefix in `taken` that holds the whole
/// subnet, as a default route does, claims no address.
std::optional<IpAddress> free_address(const Prefix& subnet, std::vector<Prefix> taken);

/// "198.51.100.0/24, 2001:db8::/64".
std::string list_of(std::span<const Prefix> prefixes);

}  // namespace bloat::cli
