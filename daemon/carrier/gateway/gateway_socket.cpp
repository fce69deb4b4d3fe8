#include "daemon/carrier/gateway/gateway_socket.hpp"

#include <linux/errqueue.h>
#include <linux/sock_diag.h>
#include <netinet/in.h>
#include <netinet/udp.h>

#include <cstring>

#include "daemon/carrier/sockets.hpp"
#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

// The kernel doubles both, and takes the memory only while datagrams wait.
constexpr int gateway_receive_buffer = 8 << 20;
constexpr int gateway_send_buffer = 2 << 20;

using AddressCall = int (*)(int, const sockaddr*, socklen_t);

bool call_with(AddressCall call, int socket, const SocketAddress& address) {
  sockaddr_storage native{};
  const socklen_t size = address.to_native(native);
  return call(socket, reinterpret_cast<const sockaddr*>(&native), size) == 0;
}

UniqueFd open_inet_socket(const IpAddress& address, bool raw) {
  const int type = (raw ? SOCK_RAW : SOCK_DGRAM) | SOCK_NONBLOCK | SOCK_CLOEXEC;
  return UniqueFd(socket(address.family(), type, raw ? int{IPPROTO_IPIP} : 0));
}

/// An IPv6 socket takes the IPv4 options too, for its IPv4 peers.
void set_gateway_options(int socket, const FixedSettings& settings, bool ipv6) {
  // Neither mode ever fragments. PROBE also ignores what ICMP has said about the path.
  set_option(socket, IPPROTO_IP, IP_MTU_DISCOVER,
             settings.link_mtu ? IP_PMTUDISC_PROBE : IP_PMTUDISC_DO);
  // Without this, the kernel says nothing when the link's queue drops a datagram.
  set_option(socket, IPPROTO_IP, IP_RECVERR, 1);
  if (ipv6) {
    set_option(socket, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    set_option(socket, IPPROTO_IPV6, IPV6_MTU_DISCOVER,
               settings.link_mtu ? IPV6_PMTUDISC_PROBE : IPV6_PMTUDISC_DO);
    set_option(socket, IPPROTO_IPV6, IPV6_RECVERR, 1);
  }
  enlarge_buffer(socket, SO_RCVBUFFORCE, SO_RCVBUF, gateway_receive_buffer);
  enlarge_buffer(socket, SO_SNDBUFFORCE, SO_SNDBUF, gateway_send_buffer);
}

Result<void> bind_gateway(int socket, const SocketAddress& local) {
  if (call_with(bind, socket, local)) return {};
  if (errno == EADDRNOTAVAIL && set_option(socket, IPPROTO_IP, IP_FREEBIND, 1) &&
      call_with(bind, socket, local)) {
    log::warning("this host has no address {} yet; waiting for it", local.address);
    return {};
  }
  if (errno != EADDRINUSE) return cannot("listen on " + to_string(local));
  return Error{to_string(local) + " is already in use (choose another port with --listen)"};
}

/// With `listen = any`, the kernel has chosen it.
Port bound_port(int socket) {
  sockaddr_storage native{};
  socklen_t size = sizeof native;
  getsockname(socket, reinterpret_cast<sockaddr*>(&native), &size);
  return SocketAddress::from_native(reinterpret_cast<const sockaddr&>(native)).port;
}

}  // namespace

Result<GatewaySocket> open_gateway_socket(const FixedSettings& settings, Protocol protocol,
                                          SocketMark mark) {
  const bool raw = protocol != Protocol::udp;
  GatewaySocket made{.protocol = protocol, .mark = mark};
  made.local = settings.listen.value_or(raw ? SocketAddress{}
                                            : SocketAddress{Ipv6Address{}, default_udp_port});
  made.descriptor = open_inet_socket(made.local.address, raw);
  if (!made.descriptor && errno == EAFNOSUPPORT && made.local.address.is_unspecified()) {
    made.local.address = Ipv4Address{};
    made.descriptor = open_inet_socket(made.local.address, raw);
  }
  if (!made.descriptor) return cannot(raw ? "open a raw socket" : "open a UDP socket");

  const int socket = made.descriptor.get();
  if (!set_mark(socket, mark)) return cannot("mark our socket");
  set_gateway_options(socket, settings, made.local.address.is_v6());
  if (!raw && settings.offload) {
    made.can_segment = set_option(socket, IPPROTO_UDP, UDP_SEGMENT, 0);
    made.can_coalesce = set_option(socket, IPPROTO_UDP, UDP_GRO, 1);
  }
  if (auto bound = bind_gateway(socket, made.local); !bound) return bound.error();
  if (!raw) made.local.port = bound_port(socket);
  return made;
}

Path find_path(const IpAddress& from, const IpAddress& to, SocketMark mark) {
  const UniqueFd probe = open_inet_socket(to, false);
  int mtu = 0;
  socklen_t size = sizeof mtu;
  const bool found = probe && set_mark(probe.get(), mark) &&
                     (from.is_unspecified() || call_with(bind, probe.get(), {from})) &&
                     call_with(connect, probe.get(), {to, default_udp_port}) &&
                     (to.is_v6() ? getsockopt(probe.get(), IPPROTO_IPV6, IPV6_MTU, &mtu, &size)
                                 : getsockopt(probe.get(), IPPROTO_IP, IP_MTU, &mtu, &size)) == 0;
  return found ? Path{static_cast<std::size_t>(mtu)} : Path{.error = errno};
}

SocketErrors take_socket_errors(int socket) {
  constexpr int batch = 64;
  SocketErrors errors;
  for (int i = 0; i < batch; ++i) {
    alignas(cmsghdr) std::array<std::uint8_t, 256> control;
    msghdr message{.msg_control = control.data(), .msg_controllen = control.size()};
    if (recvmsg(socket, &message, MSG_ERRQUEUE) < 0) break;
    const cmsghdr* report = CMSG_FIRSTHDR(&message);
    if (report == nullptr) continue;
    sock_extended_err error{};
    std::memcpy(&error, CMSG_DATA(report), sizeof error);
    errors.from_network |= error.ee_origin != SO_EE_ORIGIN_LOCAL;
    errors.too_big |= error.ee_errno == EMSGSIZE;
  }
  return errors;
}

std::uint32_t socket_drops(int socket) {
  std::array<std::uint32_t, SK_MEMINFO_VARS> memory{};
  socklen_t size = sizeof memory;
  getsockopt(socket, SOL_SOCKET, SO_MEMINFO, memory.data(), &size);
  return memory[SK_MEMINFO_DROPS];
}

}  // namespace bloat::daemon
