#include "cli/doctor/probes.hpp"

#include <netdb.h>
#include <netinet/icmp6.h>
#include <netinet/in.h>
#include <netinet/ip_icmp.h>
#include <poll.h>
#include <sys/random.h>

#include <algorithm>
#include <chrono>
#include <memory>

#include "bloat/base/cursor.hpp"
#include "bloat/base/unique_fd.hpp"
#include "bloat/simd/checksum.hpp"

namespace bloat::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t echo_header_size = 8;

int connect_socket(const UniqueFd& socket, const SocketAddress& target) {
  sockaddr_storage native{};
  const socklen_t size = target.to_native(native);
  return ::connect(socket.get(), reinterpret_cast<sockaddr*>(&native), size);
}

bool await_event(const UniqueFd& socket, short event, std::chrono::nanoseconds timeout) {
  pollfd wanted{socket.get(), event};
  const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(timeout).count();
  return milliseconds > 0 && ::poll(&wanted, 1, static_cast<int>(milliseconds)) > 0;
}

/// Debian gives even root no ping socket unless net.ipv4.ping_group_range says so.
UniqueFd open_ping_socket(const IpAddress& target) {
  const int protocol = target.is_v6() ? int{IPPROTO_ICMPV6} : int{IPPROTO_ICMP};
  UniqueFd socket(::socket(target.family(), SOCK_DGRAM | SOCK_CLOEXEC, protocol));
  if (!socket) socket = UniqueFd(::socket(target.family(), SOCK_RAW | SOCK_CLOEXEC, protocol));
  const int never_fragment = IP_PMTUDISC_DO;  // IPV6_PMTUDISC_DO has the same value.
  ::setsockopt(socket.get(), target.is_v6() ? int{IPPROTO_IPV6} : int{IPPROTO_IP},
               target.is_v6() ? IPV6_MTU_DISCOVER : IP_MTU_DISCOVER, &never_fragment,
               sizeof never_fragment);
  return socket;
}

/// Its data is random, so that it names the reply and no framing can shrink it.
Buffer echo_request(const IpAddress& target, std::size_t size) {
  Buffer request(std::max(size, small_ping_size) - (target.is_v6() ? 40 : 20));
  const MutableBytes data = MutableBytes(request).subspan(echo_header_size);
  if (::getrandom(data.data(), data.size(), 0) < 0) std::ranges::fill(data, size);
  request[0] = target.is_v6() ? ICMP6_ECHO_REQUEST : ICMP_ECHO;
  store<std::uint16_t>(request, 2, internet_checksum(request));  // The kernel redoes it for IPv6.
  return request;
}

/// A raw IPv4 socket gives the IP header too, so the reply is matched from its end.
bool is_echo_reply(Bytes packet, Bytes request) {
  if (packet.size() < request.size()) return false;
  const Bytes reply = packet.last(request.size());
  return (reply[0] == ICMP_ECHOREPLY || reply[0] == ICMP6_ECHO_REPLY) &&
         std::ranges::equal(reply.subspan(echo_header_size), request.subspan(echo_header_size));
}

}  // namespace

bool answers_ping(const SocketAddress& target, std::size_t size, int tries) {
  const UniqueFd socket = open_ping_socket(target.address);
  if (connect_socket(socket, {target.address, Port{}, target.zone}) != 0) return false;
  const Buffer request = echo_request(target.address, size);
  Buffer packet(UINT16_MAX);
  for (; tries > 0; --tries) {
    if (::send(socket.get(), request.data(), request.size(), MSG_DONTWAIT) < 0 &&
        errno == EMSGSIZE) {
      return false;
    }
    const auto deadline = std::chrono::steady_clock::now() + 250ms;
    while (await_event(socket, POLLIN, deadline - std::chrono::steady_clock::now())) {
      const ssize_t got = ::recv(socket.get(), packet.data(), packet.size(), MSG_DONTWAIT);
      if (got > 0 && is_echo_reply(Bytes(packet).first(got), request)) return true;
    }
  }
  return false;
}

std::size_t largest_answered_ping(const SocketAddress& target, std::size_t good, std::size_t bad) {
  while (good + 1 < bad) {
    const std::size_t middle = (good + bad) / 2;
    (answers_ping(target, middle, 2) ? good : bad) = middle;
  }
  return good;
}

std::optional<std::size_t> known_path_mtu(const SocketAddress& target) {
  const bool v6 = target.address.is_v6();
  const UniqueFd socket(::socket(target.address.family(), SOCK_DGRAM | SOCK_CLOEXEC, 0));
  int mtu = 0;
  socklen_t size = sizeof mtu;
  if (connect_socket(socket, {target.address, default_udp_port, target.zone}) != 0 ||
      ::getsockopt(socket.get(), v6 ? int{IPPROTO_IPV6} : int{IPPROTO_IP}, v6 ? IPV6_MTU : IP_MTU,
                   &mtu, &size) != 0) {
    return std::nullopt;
  }
  return mtu;
}

TcpAnswer try_tcp(const SocketAddress& target) {
  const UniqueFd socket(
      ::socket(target.address.family(), SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  int error = connect_socket(socket, target) == 0 ? 0 : errno;
  socklen_t size = sizeof error;
  if (error == EINPROGRESS && await_event(socket, POLLOUT, 2s)) {
    ::getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size);
  }
  if (error == 0) return TcpAnswer::accepted;
  return error == ECONNREFUSED ? TcpAnswer::refused : TcpAnswer::none;
}

std::optional<SocketAddress> look_up(const std::string& endpoint) {
  const auto parsed = parse_endpoint(endpoint);
  const auto* host = parsed ? std::get_if<HostName>(&*parsed) : nullptr;
  if (host == nullptr) return parsed ? socket_address_of(*parsed) : std::nullopt;
  addrinfo* first = nullptr;
  if (::getaddrinfo(host->name.c_str(), nullptr, nullptr, &first) != 0) return std::nullopt;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> list(first, ::freeaddrinfo);
  SocketAddress address = SocketAddress::from_native(*first->ai_addr);
  address.port = host->port;
  return address;
}

}  // namespace bloat::cli
