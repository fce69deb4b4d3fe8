// What the carriers' sockets have in common.
#pragma once

#include <sys/socket.h>

#include <cerrno>

#include "common/net/endpoint.hpp"
#include "daemon/counters/drops.hpp"

namespace bloat::daemon {

inline bool set_option(int socket, int level, int name, int value) {
  return setsockopt(socket, level, name, &value, sizeof value) == 0;
}

inline bool bind_to(int socket, const SocketAddress& address) {
  sockaddr_storage native{};
  const socklen_t size = address.to_native(native);
  return bind(socket, reinterpret_cast<const sockaddr*>(&native), size) == 0;
}

/// Asks for a buffer beyond the system's limit, and settles for the limit in a user namespace.
inline void enlarge_buffer(int socket, int forced_name, int name, int octets) {
  if (!set_option(socket, SOL_SOCKET, forced_name, octets)) {
    set_option(socket, SOL_SOCKET, name, octets);
  }
}

/// The reason to count for the errno of a send.
inline Drop send_failure(int error) {
  switch (error) {
    case EAGAIN:   // The socket's buffer is full.
    case ENOBUFS:  // The link's queue is.
    case ENOMEM: return Drop::link_busy;
    case EMSGSIZE: return Drop::mtu_shrank;
    case ENETDOWN:
    case ENXIO:
    case ENODEV:
    case ENETUNREACH:
    case EHOSTUNREACH:
    case EADDRNOTAVAIL: return Drop::link_down;
    default: return Drop::send_failed;
  }
}

}  // namespace bloat::daemon
