// The socket of a gateway: UDP, or raw IPv4 with protocol 4.
#pragma once

#include "bloat/base/unique_fd.hpp"
#include "bloat/packet/protocol.hpp"
#include "common/config/settings.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

struct GatewaySocket {
  UniqueFd descriptor;
  SocketAddress local;  ///< "::" takes both families.
  Protocol protocol = Protocol::udp;
  SocketMark mark{};
  bool can_segment = false;
  bool can_coalesce = false;
};

/// The address to listen on need not exist yet.
Result<GatewaySocket> open_gateway_socket(const FixedSettings& settings, Protocol protocol,
                                          SocketMark mark);

struct Path {
  std::size_t mtu = 0;
  int error = 0;  ///< Why there is none, as an errno.
};
/// What the kernel knows of the way, from its routes and from ICMP. Sends nothing.
Path find_path(const IpAddress& from, const IpAddress& to, SocketMark mark);

/// What the kernel has queued about earlier sends.
struct SocketErrors {
  bool from_network =
      false;  ///< ICMP came. The kernel fails the next call for it, whatever that is.
  bool too_big = false;
};
SocketErrors take_socket_errors(int socket);

/// Datagrams that found the socket's buffer full. The count wraps.
std::uint32_t socket_drops(int socket);

}  // namespace bloat::daemon
