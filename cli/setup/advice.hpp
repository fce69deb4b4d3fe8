// What init and join can already see will go wrong on this host. The files are written anyway,
// since they may be meant for another.
#pragma once

#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::cli {

bool is_forwarding(bool ipv6);
/// What to type to turn forwarding on.
std::string forwarding_command(bool ipv6);

/// Warns of each of a new lab's `networks` that this host has already.
void warn_of_clashes(const std::vector<Prefix>& networks);

/// Says what it takes for this host to serve the `lans` behind it.
void advise_on_lans(const std::vector<Prefix>& lans);

}  // namespace bloat::cli
