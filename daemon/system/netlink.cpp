#include "daemon/system/netlink.hpp"

#include <sys/socket.h>

#include "bloat/base/cursor.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

NetlinkSocket open_netlink(int bus) {
  NetlinkSocket socket(mnl_socket_open2(bus, SOCK_NONBLOCK | SOCK_CLOEXEC), mnl_socket_close);
  or_throw(socket ? mnl_socket_bind(socket.get(), 0, MNL_SOCKET_AUTOPID) : -1, "netlink");
  return socket;
}

void for_each_message(Bytes datagram, const MessageHandler& visit) {
  int left = static_cast<int>(datagram.size());
  for (const auto* message = reinterpret_cast<const nlmsghdr*>(datagram.data());
       mnl_nlmsg_ok(message, left); message = mnl_nlmsg_next(message, &left)) {
    visit(*message);
  }
}

/// Takes the next attribute off `rest`, if there is one.
const nlattr* take_attribute(Bytes& rest) {
  const auto* attribute = reinterpret_cast<const nlattr*>(rest.data());
  if (!mnl_attr_ok(attribute, static_cast<int>(rest.size()))) return nullptr;
  rest = rest.subspan(std::min<std::size_t>(MNL_ALIGN(attribute->nla_len), rest.size()));
  return attribute;
}

Bytes value_of(const nlattr* attribute) {
  return {static_cast<const std::uint8_t*>(mnl_attr_get_payload(attribute)),
          mnl_attr_get_payload_len(attribute)};
}

}  // namespace

void Attributes::for_each(const std::function<void(std::uint16_t, Bytes)>& visit) const {
  Bytes rest = octets_;
  while (const nlattr* at = take_attribute(rest)) visit(mnl_attr_get_type(at), value_of(at));
}

Bytes Attributes::operator[](std::uint16_t type) const {
  Bytes rest = octets_;
  while (const nlattr* at = take_attribute(rest)) {
    if (mnl_attr_get_type(at) == type) return value_of(at);
  }
  return {};
}

std::uint32_t Attributes::number(std::uint16_t type) const {
  return ReadCursor((*this)[type], std::endian::native).read<std::uint32_t>();
}

std::string Attributes::text(std::uint16_t type) const {
  const std::string_view terminated = as_text((*this)[type]);
  return std::string(terminated.substr(0, terminated.find('\0')));
}

Netlink::Netlink(int bus) : socket_(open_netlink(bus)) {}

std::size_t Netlink::request_size() const {
  return earlier_ + (message_ != nullptr ? message_->nlmsg_len : 0);
}

void Netlink::clear() {
  std::fill_n(request_.begin(), request_size(), 0);
  message_ = nullptr;
  earlier_ = 0;
  overflowed_ = false;
  ++sequence_;
}

nlmsghdr* Netlink::start(std::uint16_t type, std::uint16_t flags) {
  earlier_ = request_size();
  message_ = mnl_nlmsg_put_header(&request_.at(earlier_));
  message_->nlmsg_type = type;
  message_->nlmsg_flags = NLM_F_REQUEST | flags;
  message_->nlmsg_seq = sequence_;
  return message_;
}

void Netlink::add(std::uint16_t attribute, Bytes value) {
  constexpr std::size_t room_for_headers = 256;  // Those of messages and nests are not checked.
  if (request_size() + value.size() + room_for_headers > request_.size()) {
    overflowed_ = true;
  } else {
    mnl_attr_put(message_, attribute, value.size(), value.data());
  }
}

void Netlink::add(std::uint16_t attribute, const std::string& text) {
  add(attribute, as_octets({text.c_str(), text.size() + 1}));
}

void Netlink::nest(std::uint16_t attribute, const std::function<void()>& fill) {
  nlattr* const nest = mnl_attr_nest_start(message_, attribute);
  fill();
  mnl_attr_nest_end(message_, nest);
}

int Netlink::send() {
  if (overflowed_) return EMSGSIZE;
  return mnl_socket_sendto(socket_.get(), request_.data(), request_size()) < 0 ? errno : 0;
}

int Netlink::submit() {
  if (const int error = send()) return error;
  do {
    if (mnl_socket_recvfrom(socket_.get(), reply_.data(), reply_.size()) < 0) return errno;
  } while (answer().nlmsg_seq != sequence_);
  return answer().nlmsg_type == NLMSG_ERROR ? -header_of<nlmsgerr>(answer()).error : 0;
}

const nlmsghdr& Netlink::answer() const {
  return *reinterpret_cast<const nlmsghdr*>(reply_.data());
}

int Netlink::dump(const MessageHandler& visit) {
  if (const int error = send()) return error;
  std::optional<int> outcome;
  while (!outcome) {
    const ssize_t size = mnl_socket_recvfrom(socket_.get(), reply_.data(), reply_.size());
    if (size < 0) return errno;
    for_each_message(Bytes(reply_).first(size), [&](const nlmsghdr& message) {
      if (message.nlmsg_seq != sequence_) return;
      if (message.nlmsg_type != NLMSG_DONE && message.nlmsg_type != NLMSG_ERROR) {
        return visit(message);
      }
      outcome = -header_of<int>(message);
    });
  }
  return *outcome;
}

NetlinkEvents::NetlinkEvents(std::initializer_list<int> groups)
    : socket_(open_netlink(NETLINK_ROUTE)) {
  for (int group : groups) {
    or_throw(mnl_socket_setsockopt(socket_.get(), NETLINK_ADD_MEMBERSHIP, &group, sizeof group),
             "netlink");
  }
}

bool NetlinkEvents::read(const MessageHandler& visit) {
  constexpr int batch = 256;
  alignas(nlmsghdr) std::array<std::uint8_t, 8192> buffer;
  bool complete = true;
  for (int i = 0; i < batch; ++i) {
    const ssize_t size = mnl_socket_recvfrom(socket_.get(), buffer.data(), buffer.size());
    if (size >= 0) {
      for_each_message(Bytes(buffer).first(size), visit);
    } else if (errno == EAGAIN) {
      break;
    } else {
      complete = false;
    }
  }
  return complete;
}

}  // namespace bloat::daemon
