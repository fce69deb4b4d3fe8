#include "daemon/system/own_sockets.hpp"

#include <dirent.h>

#include <cstdlib>
#include <memory>
#include <optional>

#include "common/net/endpoint.hpp"

namespace bloat::daemon {
namespace {

/// 0 if `descriptor` is no socket, or has been closed meanwhile.
std::uint32_t socket_option(int descriptor, int name) {
  std::uint32_t value = 0;
  socklen_t size = sizeof value;
  return getsockopt(descriptor, SOL_SOCKET, name, &value, &size) == 0 ? value : 0;
}

std::optional<LocalPort> local_port_of(int socket) {
  sockaddr_storage storage{};
  socklen_t size = sizeof storage;
  auto* native = reinterpret_cast<sockaddr*>(&storage);
  if (getsockname(socket, native, &size) != 0) return std::nullopt;
  if (storage.ss_family != AF_INET && storage.ss_family != AF_INET6) return std::nullopt;

  const auto protocol = static_cast<std::uint8_t>(socket_option(socket, SO_PROTOCOL));
  if (socket_option(socket, SO_TYPE) == SOCK_RAW) return LocalPort{protocol};
  const Port port = SocketAddress::from_native(*native).port;
  if (port == Port{0} || protocol == 0) return std::nullopt;
  return LocalPort{protocol, port};
}

}  // namespace

std::set<LocalPort> ports_of_sockets_with(SocketMark mark) {
  std::set<LocalPort> ports;
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir("/proc/self/fd"), closedir);
  if (!folder) return ports;
  while (const dirent* entry = readdir(folder.get())) {
    const auto descriptor = static_cast<int>(std::strtol(entry->d_name, nullptr, 10));
    if (SocketMark{socket_option(descriptor, SO_MARK)} != mark) continue;
    if (const auto port = local_port_of(descriptor)) ports.insert(*port);
  }
  return ports;
}

}  // namespace bloat::daemon
