// Peers whose endpoint is a name. It is looked up at the start, and again while the peer is silent.
#pragma once

#include <set>

#include "bloat/base/result.hpp"
#include "daemon/peers/peers.hpp"

namespace bloat::daemon {

/// The names to look up now. Their peers move on to the next of the addresses that they have.
std::set<HostName> overdue_names(Peers& peers, Time now);

/// After a failure, peers keep the addresses that they have.
void apply_lookup(Peers& peers, const HostName& host,
                  const Result<std::vector<SocketAddress>>& answer);

}  // namespace bloat::daemon
