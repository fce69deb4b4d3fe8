// Where a daemon answers `bloat status`: HTTP on a Unix socket called @bloat/INTERFACE/NONCE.
//
// The name is abstract, so it belongs to the network namespace, as the interface's does, and goes
// with the daemon. Anybody may bind such a name; the nonce keeps them from taking ours first, and
// the client checks who listens (identity.hpp).
#pragma once

#include <sys/socket.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/result.hpp"
#include "bloat/base/unique_fd.hpp"

namespace bloat {

inline constexpr std::string_view text_path = "/status";
inline constexpr std::string_view json_path = "/status.json";
inline constexpr std::string_view stations_path = "/stations";
inline constexpr std::string_view stations_json_path = "/stations.json";
inline constexpr std::string_view metrics_path = "/metrics";

struct StatusSocket {
  std::string interface;
  std::string nonce;

  auto operator<=>(const StatusSocket&) const = default;
};

Result<UniqueFd> listen_for_status(const std::string& interface);

/// Those of this network namespace, in the order of their interfaces.
Result<std::vector<StatusSocket>> find_status_sockets();

/// Like connect(2).
int connect_to(int socket, const StatusSocket& place);

/// Who is at the other end of a Unix socket.
std::optional<ucred> credentials_of_peer(int socket);

}  // namespace bloat
