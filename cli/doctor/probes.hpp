// The few packets that the doctor sends, each to a peer that the configuration names.
#pragma once

#include <optional>
#include <string>

#include "common/net/endpoint.hpp"

namespace bloat::cli {

/// The smallest ping that both families can send, IP header included.
inline constexpr std::size_t small_ping_size = 64;

/// Whether `target` answers a ping of `size` octets, IP header included, that may not be
/// fragmented. It sends up to `tries` of them, a quarter of a second apart.
bool answers_ping(const SocketAddress& target, std::size_t size, int tries);

/// The largest such ping that is answered, for a target that answers `good` octets but not `bad`.
std::size_t largest_answered_ping(const SocketAddress& target, std::size_t good, std::size_t bad);

/// What the kernel takes the path's MTU to be. Absent if it has no route.
std::optional<std::size_t> known_path_mtu(const SocketAddress& target);

enum class TcpAnswer : std::uint8_t { accepted, refused, none };

/// Connects, and hangs up at once.
TcpAnswer try_tcp(const SocketAddress& target);

/// The address of an endpoint as a status shows it, looked up if it is a name.
std::optional<SocketAddress> look_up(const std::string& endpoint);

}  // namespace bloat::cli
