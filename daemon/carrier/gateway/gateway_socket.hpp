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
  bool obeys_icmp = true;  ///< It lets ICMP lower the MTU of a path.
  bool can_segment = false;
  bool can_coalesce = false;
};

/// The address to listen on need not exist yet.
Result<GatewaySocket> open_gateway_socket(const FixedSettings& settings, Protocol protocol,
                                          SocketMark mark);

/// Another socket that sends from the same address and port, but receives nothing. It is invalid if
/// the kernel refuses one.
UniqueFd open_sending_twin(const GatewaySocket& first);

/// What the kernel has queued about earlier sends.
struct SocketErrors {
  bool from_network = false;  ///< ICMP came, for which the kernel fails the socket's next call.
  bool too_big = false;       ///< It said that a path takes less than we thought.
  std::size_t local_mtu = 0;  ///< The MTU for which this host last refused a datagram.
};
SocketErrors take_socket_errors(int socket);

}  // namespace bloat::daemon
