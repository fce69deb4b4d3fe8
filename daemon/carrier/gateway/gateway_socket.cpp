#include "daemon/carrier/gateway/gateway_socket.hpp"

#include <linux/errqueue.h>
#include <linux/filter.h>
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

/// Attaches a filter program that always gives 0: the first socket of a group, or no octet.
bool attach_zero_filter(int socket, int option) {
  sock_filter give_zero = BPF_STMT(BPF_RET | BPF_K, 0);
  const sock_fprog program{1, &give_zero};
  return setsockopt(socket, SOL_SOCKET, option, &program, sizeof program) == 0;
}

UniqueFd open_inet_socket(const IpAddress& address, bool raw) {
  const int type = (raw ? SOCK_RAW : SOCK_DGRAM) | SOCK_NONBLOCK | SOCK_CLOEXEC;
  return UniqueFd(socket(address.family(), type, raw ? int{IPPROTO_IPIP} : 0));
}

/// An IPv6 socket takes the IPv4 options too, for its IPv4 peers.
void set_sending_options(int socket, const GatewaySocket& like) {
  // Neither mode ever fragments. PROBE also ignores what ICMP has said about the path.
  set_option(socket, IPPROTO_IP, IP_MTU_DISCOVER,
             like.obeys_icmp ? IP_PMTUDISC_DO : IP_PMTUDISC_PROBE);
  // Without this, the kernel says nothing when the link's queue drops a datagram.
  set_option(socket, IPPROTO_IP, IP_RECVERR, 1);
  if (like.local.address.is_v6()) {
    set_option(socket, IPPROTO_IPV6, IPV6_V6ONLY, 0);
    set_option(socket, IPPROTO_IPV6, IPV6_MTU_DISCOVER,
               like.obeys_icmp ? IPV6_PMTUDISC_DO : IPV6_PMTUDISC_PROBE);
    set_option(socket, IPPROTO_IPV6, IPV6_RECVERR, 1);
  }
  enlarge_buffer(socket, SO_SNDBUFFORCE, SO_SNDBUF, gateway_send_buffer);
}

Result<void> bind_gateway(int socket, const SocketAddress& local) {
  if (bind_to(socket, local)) return {};
  if (errno == EADDRNOTAVAIL && set_option(socket, IPPROTO_IP, IP_FREEBIND, 1) &&
      bind_to(socket, local)) {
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
  GatewaySocket made{.protocol = protocol, .mark = mark, .obeys_icmp = !settings.link_mtu};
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
  set_sending_options(socket, made);
  enlarge_buffer(socket, SO_RCVBUFFORCE, SO_RCVBUF, gateway_receive_buffer);
  // A caller's firewall lets in only answers from the address that it has called.
  if (made.local.address.is_unspecified()) {
    made.local.address.is_v6() ? set_option(socket, IPPROTO_IPV6, IPV6_RECVPKTINFO, 1)
                               : set_option(socket, IPPROTO_IP, IP_PKTINFO, 1);
  }
  if (!raw && settings.offload) {
    made.can_segment = set_option(socket, IPPROTO_UDP, UDP_SEGMENT, 0);
    made.can_coalesce = set_option(socket, IPPROTO_UDP, UDP_GRO, 1);
  }
  if (auto bound = bind_gateway(socket, made.local); !bound) return bound.error();
  if (!raw) made.local.port = bound_port(socket);
  return made;
}

UniqueFd open_sending_twin(const GatewaySocket& first) {
  const bool raw = first.protocol != Protocol::udp;
  UniqueFd twin = open_inet_socket(first.local.address, raw);
  if (!twin || !set_mark(twin.get(), first.mark)) return {};
  set_sending_options(twin.get(), first);
  set_option(twin.get(), IPPROTO_IP, IP_FREEBIND, 1);
  if (raw) {
    const bool ready = attach_zero_filter(twin.get(), SO_ATTACH_FILTER);
    return ready && bind_to(twin.get(), first.local) ? std::move(twin) : UniqueFd();
  }
  // The first socket was bound without SO_REUSEPORT, so another daemon still finds the port in use.
  const bool ready = set_option(first.descriptor.get(), SOL_SOCKET, SO_REUSEPORT, 1) &&
                     set_option(twin.get(), SOL_SOCKET, SO_REUSEPORT, 1) &&
                     bind_to(twin.get(), first.local) &&
                     attach_zero_filter(twin.get(), SO_ATTACH_REUSEPORT_CBPF);
  return ready ? std::move(twin) : UniqueFd();
}

SocketErrors take_socket_errors(int socket) {
  constexpr int batch = 64;
  SocketErrors errors;
  for (int i = 0; i < batch; ++i) {
    alignas(cmsghdr) std::array<std::uint8_t, 256> control;
    msghdr message{.msg_control = control.data(), .msg_controllen = control.size()};
    if (recvmsg(socket, &message, MSG_ERRQUEUE) < 0) break;
    cmsghdr* report = CMSG_FIRSTHDR(&message);
    while (report != nullptr && report->cmsg_type != IP_RECVERR &&
           report->cmsg_type != IPV6_RECVERR) {
      report = CMSG_NXTHDR(&message, report);
    }
    if (report == nullptr) continue;
    sock_extended_err error{};
    std::memcpy(&error, CMSG_DATA(report), sizeof error);
    errors.from_network |= error.ee_origin != SO_EE_ORIGIN_LOCAL;
    if (error.ee_errno != EMSGSIZE) continue;
    if (error.ee_origin == SO_EE_ORIGIN_LOCAL) {
      errors.local_mtu = error.ee_info;
    } else {
      errors.too_big = true;
    }
  }
  return errors;
}

}  // namespace bloat::daemon
