#pragma once

#include <optional>
#include <vector>

#include "bloat/base/ip_address.hpp"

namespace bloat::daemon {

/// The addresses in a DNS reply. Nothing if it is malformed, or does not repeat the id and the
/// question of `query`, which must be a whole DNS query.
std::optional<std::vector<IpAddress>> read_dns_reply(Bytes reply, Bytes query);

}  // namespace bloat::daemon
