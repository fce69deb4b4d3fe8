#pragma once

#include <array>

#include "daemon/carrier/gateway/gateway_socket.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Gives each busy destination a socket of its own to send by. Datagrams that wait for a slow link
/// fill their socket's buffer, and would otherwise stop those for every other link.
class SendLanes {
 public:
  /// `first` is the first lane. The others are opened when they are needed.
  explicit SendLanes(const GatewaySocket& first) : first_(first) {}
  /// Opens all lanes now, since only the first socket's user may share its port.
  void open_all();

  int socket_for(const IpAddress& destination, Time now);
  /// The socket last given was full. It stays with its destination for a while.
  void note_full(Time now);

 private:
  struct Lane {
    UniqueFd socket;  // None for the first lane, and for one that could not be opened.
    std::optional<IpAddress> destination;
    Time held_until = long_ago;
  };

  const GatewaySocket& first_;
  std::array<Lane, 16> lanes_;
  Lane* last_ = lanes_.data();
};

}  // namespace bloat::daemon
