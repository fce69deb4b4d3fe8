// The transport under links.hpp, addresses.hpp, routes.hpp and rules.hpp.
#pragma once

#include <libmnl/libmnl.h>

#include <array>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>

#include "bloat/base/bytes.hpp"

namespace bloat::daemon {

using NetlinkSocket = std::unique_ptr<mnl_socket, int (*)(mnl_socket*)>;

/// The octets of a struct of the kernel's.
template <class T>
Bytes octets_of(const T& value) {
  return {reinterpret_cast<const std::uint8_t*>(&value), sizeof value};
}

/// A view of a run of netlink attributes. One that is missing reads as empty, or as 0.
class Attributes {
 public:
  explicit Attributes(Bytes octets) : octets_(octets) {}

  void for_each(const std::function<void(std::uint16_t type, Bytes value)>& visit) const;
  [[nodiscard]] Bytes operator[](std::uint16_t type) const;
  [[nodiscard]] std::uint32_t number(std::uint16_t type) const;
  [[nodiscard]] std::string text(std::uint16_t type) const;
  [[nodiscard]] Attributes nested(std::uint16_t type) const { return Attributes((*this)[type]); }

 private:
  Bytes octets_;
};

/// A message begins with the fixed header of its kind, such as an ifinfomsg.
template <class Header>
const Header& header_of(const nlmsghdr& message) {
  return *static_cast<const Header*>(mnl_nlmsg_get_payload(&message));
}

template <class Header>
Attributes attributes_of(const nlmsghdr& message) {
  return Attributes(
      {static_cast<const std::uint8_t*>(mnl_nlmsg_get_payload_offset(&message, sizeof(Header))),
       static_cast<const std::uint8_t*>(mnl_nlmsg_get_payload_tail(&message))});
}

using MessageHandler = std::function<void(const nlmsghdr&)>;

/// One netlink request at a time, in buffers of its own. The kernel answers within the call that
/// sends the request, so nothing waits.
class Netlink {
 public:
  explicit Netlink(int bus = NETLINK_ROUTE);

  /// Starts a request.
  template <class Header>
  void begin(std::uint16_t type, std::uint16_t flags, const Header& header) {
    clear();
    append(type, flags, header);
  }
  /// Starts a further message in the same request.
  template <class Header>
  void append(std::uint16_t type, std::uint16_t flags, const Header& header) {
    *static_cast<Header*>(mnl_nlmsg_put_extra_header(start(type, flags), sizeof header)) = header;
  }
  void add(std::uint16_t attribute, Bytes value);
  void add(std::uint16_t attribute, std::uint32_t value) { add(attribute, octets_of(value)); }
  void add(std::uint16_t attribute, const std::string& text);
  /// The attribute holds those that `fill` adds.
  void nest(std::uint16_t attribute, const std::function<void()>& fill);

  /// Sends the request. Returns 0 or an errno.
  [[nodiscard]] int submit();
  /// The answer to a query that succeeded.
  [[nodiscard]] const nlmsghdr& answer() const;
  /// Sends a request that has NLM_F_DUMP. `visit` must not use this object. Returns 0 or an errno.
  [[nodiscard]] int dump(const MessageHandler& visit);

  /// The nlmsg_pid of the events that this object's requests cause.
  [[nodiscard]] std::uint32_t id() const { return mnl_socket_get_portid(socket_.get()); }

 private:
  void clear();
  nlmsghdr* start(std::uint16_t type, std::uint16_t flags);
  [[nodiscard]] std::size_t request_size() const;
  [[nodiscard]] int send();

  NetlinkSocket socket_;
  std::uint32_t sequence_ = 0;
  nlmsghdr* message_ = nullptr;  // The last one of the request.
  std::size_t earlier_ = 0;      // Octets of the request before it.
  bool overflowed_ = false;
  alignas(nlmsghdr) std::array<std::uint8_t, 8192> request_{};
  alignas(nlmsghdr) std::array<std::uint8_t, 32768> reply_{};
};

/// A subscription to some of rtnetlink's groups, such as RTNLGRP_LINK.
class NetlinkEvents {
 public:
  explicit NetlinkEvents(std::initializer_list<int> groups);

  [[nodiscard]] int descriptor() const { return mnl_socket_get_fd(socket_.get()); }
  /// Takes a batch of the waiting events. False if some were lost, as when many come at once.
  bool read(const MessageHandler& visit);

 private:
  NetlinkSocket socket_;
};

}  // namespace bloat::daemon
