#include "daemon/system/netlink.hpp"

#include <linux/rtnetlink.h>
#include <sys/socket.h>

#include "bloat/base/cursor.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

NetlinkSocket open_netlink(unsigned groups) {
  NetlinkSocket socket(mnl_socket_open2(NETLINK_ROUTE, SOCK_NONBLOCK | SOCK_CLOEXEC),
                       mnl_socket_close);
  or_throw(socket ? mnl_socket_bind(socket.get(), groups, MNL_SOCKET_AUTOPID) : -1, "netlink");
  return socket;
}

void discard_netlink_events(int socket) {
  constexpr int batch = 256;
  for (int i = 0; i < batch; ++i) {
    if (recv(socket, nullptr, 0, 0) < 0 && errno != ENOBUFS) return;
  }
}

}  // namespace

Netlink::Netlink() : socket_(open_netlink(0)) {}

nlmsghdr* Netlink::start(std::uint16_t type, std::uint16_t flags) {
  request_buffer_.fill(0);
  request_ = mnl_nlmsg_put_header(request_buffer_.data());
  request_->nlmsg_type = type;
  request_->nlmsg_flags = NLM_F_REQUEST | flags;
  request_->nlmsg_seq = ++sequence_;
  return request_;
}

void Netlink::add(std::uint16_t attribute, Bytes value) {
  mnl_attr_put_check(request_, request_buffer_.size(), attribute, value.size(), value.data());
}

void Netlink::add(std::uint16_t attribute, std::uint32_t value) {
  mnl_attr_put_u32_check(request_, request_buffer_.size(), attribute, value);
}

int Netlink::submit() {
  if (mnl_socket_sendto(socket_.get(), request_, request_->nlmsg_len) < 0) return errno;
  do {
    if (mnl_socket_recvfrom(socket_.get(), reply_buffer_.data(), reply_buffer_.size()) < 0) {
      return errno;
    }
  } while (reply().nlmsg_seq != sequence_);
  return reply().nlmsg_type == NLMSG_ERROR ? -answer<nlmsgerr>().error : 0;
}

const nlmsghdr& Netlink::reply() const {
  return *reinterpret_cast<const nlmsghdr*>(reply_buffer_.data());
}

Bytes Netlink::find_attribute(std::size_t header_size, std::uint16_t type) const {
  const auto* end = static_cast<const char*>(mnl_nlmsg_get_payload_tail(&reply()));
  for (const auto* at =
           static_cast<const nlattr*>(mnl_nlmsg_get_payload_offset(&reply(), header_size));
       mnl_attr_ok(at, static_cast<int>(end - reinterpret_cast<const char*>(at)));
       at = mnl_attr_next(at)) {
    if (mnl_attr_get_type(at) != type) continue;
    return {static_cast<const std::uint8_t*>(mnl_attr_get_payload(at)),
            mnl_attr_get_payload_len(at)};
  }
  return {};
}

std::uint32_t Netlink::to_number(Bytes value) {
  return ReadCursor(value, std::endian::native).read<std::uint32_t>();
}

NetworkMonitor::NetworkMonitor(EventLoop& loop, EventLoop::Handler handler)
    : socket_(open_netlink(RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR)),
      watch_(loop, mnl_socket_get_fd(socket_.get()), [this, handler = std::move(handler)] {
        discard_netlink_events(mnl_socket_get_fd(socket_.get()));
        handler();
      }) {}

}  // namespace bloat::daemon
