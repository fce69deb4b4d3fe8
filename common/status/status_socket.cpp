#include "common/status/status_socket.hpp"

#include <fmt/core.h>
#include <sys/un.h>

#include <array>
#include <fstream>
#include <set>
#include <system_error>

#include "bloat/base/text.hpp"

namespace bloat {
namespace {

constexpr std::string_view socket_family_name = "bloat/";

/// Calls bind(2) or connect(2) with the socket's name.
template <class Call>
int with_socket_name(Call call, int socket, const StatusSocket& place) {
  const std::string name = fmt::format("{}{}/{}", socket_family_name, place.interface, place.nonce);
  sockaddr_un address{.sun_family = AF_UNIX};
  const std::size_t length = name.copy(address.sun_path + 1, sizeof address.sun_path - 1);
  return call(socket, reinterpret_cast<const sockaddr*>(&address),
              offsetof(sockaddr_un, sun_path) + 1 + length);
}

/// A line of /proc/net/unix ends with the socket's name, in which '@' marks an abstract one.
std::optional<StatusSocket> status_socket_in(std::string_view line) {
  std::string_view name = line.substr(line.rfind(' ') + 1);
  if (!name.starts_with('@') || !name.substr(1).starts_with(socket_family_name)) return {};
  name.remove_prefix(1 + socket_family_name.size());
  const std::size_t slash = name.find('/');
  if (slash == std::string_view::npos) return {};
  return StatusSocket{std::string(name.substr(0, slash)), std::string(name.substr(slash + 1))};
}

}  // namespace

Result<UniqueFd> listen_for_status(const std::string& interface) {
  std::array<std::uint8_t, 8> nonce{};
  UniqueFd listener(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (!listener || ::getentropy(nonce.data(), nonce.size()) != 0 ||
      with_socket_name(::bind, listener.get(), {interface, to_hex(nonce)}) != 0 ||
      ::listen(listener.get(), SOMAXCONN) != 0) {
    return Error{"cannot open the status socket: " + std::generic_category().message(errno)};
  }
  return listener;
}

Result<std::vector<StatusSocket>> find_status_sockets() {
  std::ifstream table("/proc/thread-self/net/unix");
  if (!table) return Error{"cannot read /proc/net/unix to find the daemons; is /proc mounted?"};
  std::set<StatusSocket> found;  // Each connection is listed under its listener's name too.
  for (std::string line; std::getline(table, line);) {
    if (auto place = status_socket_in(line)) found.insert(std::move(*place));
  }
  return std::vector(found.begin(), found.end());
}

int connect_to(int socket, const StatusSocket& place) {
  return with_socket_name(::connect, socket, place);
}

std::optional<ucred> credentials_of_peer(int socket) {
  ucred peer{};
  socklen_t size = sizeof peer;
  if (::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0) return std::nullopt;
  return peer;
}

}  // namespace bloat
