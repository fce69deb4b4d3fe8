// Name lookups around the tunnel. The C library's own go where the host's routes send them, and so
// into a tunnel that may be dead just because its peer has moved.
#pragma once

#include <vector>

#include "common/net/endpoint.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

/// Asks those of the host's name servers that only a socket with `mark` reaches outside the tunnel.
/// Behind a stub resolver on this host, those are the servers that it forwards to. `family` is
/// AF_INET, AF_INET6 or AF_UNSPEC. It blocks for some seconds, and returns nothing on any failure.
std::vector<IpAddress> look_up_directly(const std::string& name, int family, SocketMark mark);

}  // namespace bloat::daemon
