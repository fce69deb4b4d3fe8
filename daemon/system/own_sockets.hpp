#pragma once

#include <set>

#include "bloat/base/address.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

struct LocalPort {
  std::uint8_t protocol = 0;  ///< IP's number for it.
  Port port{};                ///< 0 for a raw socket.

  auto operator<=>(const LocalPort&) const = default;
};

/// Where this process's sockets with `mark` receive. Any thread may call it.
std::set<LocalPort> ports_of_sockets_with(SocketMark mark);

}  // namespace bloat::daemon
