#pragma once

#include "daemon/carrier/websocket/streams.hpp"

namespace bloat::daemon {

/// Where a peer is that only a WebSocket reaches.
struct StreamAddress {
  /// The other end of the TCP connection, which may be a reverse proxy. Unspecified if we dial.
  IpAddress address;
  Port port{};
  /// Tells connections from one place apart, and the peers that we dial.
  std::uint32_t serial = 0;
};

inline std::string to_string(const StreamAddress& stream) {
  if (stream.address.is_unspecified()) return "WebSocket";
  return to_string(SocketAddress{stream.address, stream.port}) + " by WebSocket";
}

}  // namespace bloat::daemon

template <>
inline constexpr bool bloat::is_carrier_address<bloat::daemon::StreamAddress> = true;
