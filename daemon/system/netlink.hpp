// The transport under links.hpp and routes.hpp.
#pragma once

#include <libmnl/libmnl.h>

#include <array>
#include <cstdint>
#include <memory>

#include "bloat/base/bytes.hpp"
#include "daemon/system/event_loop.hpp"

namespace bloat::daemon {

using NetlinkSocket = std::unique_ptr<mnl_socket, int (*)(mnl_socket*)>;

/// One rtnetlink request at a time, in buffers of its own. The kernel answers within the call that
/// sends the request, so nothing waits.
class Netlink {
 public:
  Netlink();

  /// Starts a request with the fixed header of its kind, such as an ifinfomsg.
  template <class Header>
  void begin(std::uint16_t type, std::uint16_t flags, const Header& header) {
    *static_cast<Header*>(mnl_nlmsg_put_extra_header(start(type, flags), sizeof header)) = header;
  }
  void add(std::uint16_t attribute, Bytes value);
  void add(std::uint16_t attribute, std::uint32_t value);

  /// Sends the request. Returns 0 or an errno.
  [[nodiscard]] int submit();

  /// The fixed header of the answer to a query that succeeded.
  template <class Header>
  [[nodiscard]] const Header& answer() const {
    return *static_cast<const Header*>(mnl_nlmsg_get_payload(&reply()));
  }
  /// An attribute behind that header; empty if it is missing.
  template <class Header>
  [[nodiscard]] Bytes attribute(std::uint16_t type) const {
    return find_attribute(sizeof(Header), type);
  }
  /// Likewise for a number; 0 if it is missing.
  template <class Header>
  [[nodiscard]] std::uint32_t number(std::uint16_t type) const {
    return to_number(attribute<Header>(type));
  }

 private:
  nlmsghdr* start(std::uint16_t type, std::uint16_t flags);
  [[nodiscard]] const nlmsghdr& reply() const;
  [[nodiscard]] Bytes find_attribute(std::size_t header_size, std::uint16_t type) const;
  static std::uint32_t to_number(Bytes value);

  NetlinkSocket socket_;
  std::uint32_t sequence_ = 0;
  nlmsghdr* request_ = nullptr;
  alignas(nlmsghdr) std::array<std::uint8_t, 256> request_buffer_{};
  alignas(nlmsghdr) std::array<std::uint8_t, 16384> reply_buffer_{};
};

/// Calls a handler after links or addresses have changed. It does not say how: events are lost when
/// many come at once, so handlers look for themselves.
class NetworkMonitor {
 public:
  NetworkMonitor(EventLoop& loop, EventLoop::Handler handler);

 private:
  NetlinkSocket socket_;
  EventLoop::Watch watch_;
};

}  // namespace bloat::daemon
