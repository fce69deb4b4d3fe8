#pragma once

#include <span>
#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::daemon {

/// The addresses that this host has on its LANs, each with the length of its network. Those of
/// loopback and point-to-point devices are left out, and so are the tunnel's `own`.
std::vector<Prefix> addresses_beside(std::span<const Prefix> own);

}  // namespace bloat::daemon
