#pragma once

#include <sys/socket.h>

#include <cstdint>

namespace bloat::daemon {

/// The firewall mark by which the host's routing rules tell the daemon's own packets from others.
enum class SocketMark : std::uint32_t { none = 0 };

/// Call it before connect(). It needs CAP_NET_ADMIN, except for SocketMark::none.
inline bool set_mark(int socket, SocketMark mark) {
  return mark == SocketMark::none ||
         setsockopt(socket, SOL_SOCKET, SO_MARK, &mark, sizeof mark) == 0;
}

}  // namespace bloat::daemon
