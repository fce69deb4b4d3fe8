#include "daemon/carrier/gateway/message_batch.hpp"

#include <netinet/udp.h>

#include <cerrno>
#include <cstring>

namespace bloat::daemon {
namespace {

// The limits of UDP_SEGMENT in every kernel that has it: a run must also fit one UDP packet.
constexpr std::size_t max_run_segments = 64;
constexpr std::size_t max_run_octets = 65535 - ipv6_header_size - udp_header_size;

/// Where the run that begins at `first` ends. Only its last datagram may be shorter than the
/// others.
std::size_t end_of_run(const DatagramBatch& batch, std::size_t first, std::size_t end) {
  const std::size_t size = batch[first].size();
  const std::size_t most = std::clamp<std::size_t>(max_run_octets / size, 1, max_run_segments);
  end = std::min(end, first + most);
  std::size_t next = first + 1;
  while (next < end && batch[next].size() == size) ++next;
  return next < end && batch[next].size() < size ? next + 1 : next;
}

template <class Value>
void attach_control(msghdr& message, int level, int type, const Value& value) {
  auto* control =
      reinterpret_cast<cmsghdr*>(static_cast<char*>(message.msg_control) + message.msg_controllen);
  message.msg_controllen += CMSG_SPACE(sizeof value);
  control->cmsg_len = CMSG_LEN(sizeof value);
  control->cmsg_level = level;
  control->cmsg_type = type;
  std::memcpy(CMSG_DATA(control), &value, sizeof value);
}

void attach_source(msghdr& message, const IpAddress& source) {
  if (source.is_v6()) {
    in6_pktinfo info{};
    std::memcpy(&info.ipi6_addr, source.octets().data(), sizeof info.ipi6_addr);
    return attach_control(message, IPPROTO_IPV6, IPV6_PKTINFO, info);
  }
  in_pktinfo info{};
  std::memcpy(&info.ipi_spec_dst, source.octets().data(), sizeof info.ipi_spec_dst);
  attach_control(message, IPPROTO_IP, IP_PKTINFO, info);
}

/// The address that a control message names as the datagram's destination, if it is such a one.
std::optional<IpAddress> destination_in(const cmsghdr& control) {
  const std::uint8_t* data = CMSG_DATA(&control);
  if (control.cmsg_level == IPPROTO_IP && control.cmsg_type == IP_PKTINFO) {
    return IpAddress(Bytes(data + offsetof(in_pktinfo, ipi_spec_dst), sizeof(in_addr)));
  }
  if (control.cmsg_level != IPPROTO_IPV6 || control.cmsg_type != IPV6_PKTINFO) return std::nullopt;
  sockaddr_in6 native{.sin6_family = AF_INET6};
  std::memcpy(&native.sin6_addr, data + offsetof(in6_pktinfo, ipi6_addr), sizeof(in6_addr));
  return SocketAddress::from_native(reinterpret_cast<const sockaddr&>(native)).address;
}

}  // namespace

MessageSender::Progress MessageSender::send(int socket, const SocketAddress& to,
                                            const Datagrams& datagrams, const Options& options) {
  address_size_ = to.to_native(address_);
  for (std::size_t next = datagrams.first; next < datagrams.end;) {
    const std::size_t count = prepare({datagrams.batch, next, datagrams.end}, options);
    const int sent = sendmmsg(socket, messages_.data(), count, 0);
    if (sent < 0) return {next, errno, ends_[0] - next > 1};
    next = ends_[sent - 1];
  }
  return {datagrams.end};
}

int MessageSender::send_oversized(int socket, const SocketAddress& to, const Options& options) {
  // No packet has room for this much behind its headers, so the kernel never reads it.
  static const std::array<std::uint8_t, 4096> zeros{};
  std::array<iovec, 16> parts;
  parts.fill({const_cast<std::uint8_t*>(zeros.data()), zeros.size()});
  --parts.back().iov_len;

  address_size_ = to.to_native(address_);
  msghdr& message = begin_message(0, options);
  message.msg_iov = parts.data();
  message.msg_iovlen = parts.size();
  return sendmsg(socket, &message, 0) < 0 ? errno : 0;
}

msghdr& MessageSender::begin_message(std::size_t slot, const Options& options) {
  msghdr& message = messages_[slot].msg_hdr;
  message = {&address_, address_size_, &parts_[slot], 1, &controls_[slot]};
  if (!options.source.is_unspecified()) attach_source(message, options.source);
  if (options.tos != 0) attach_control(message, IPPROTO_IP, IP_TOS, int{options.tos});
  if (options.ttl != 0) attach_control(message, IPPROTO_IP, IP_TTL, int{options.ttl});
  return message;
}

std::size_t MessageSender::prepare(const Datagrams& datagrams, const Options& options) {
  const DatagramBatch& batch = datagrams.batch;
  std::size_t count = 0;
  for (std::size_t next = datagrams.first; next < datagrams.end && count < capacity; ++count) {
    const std::size_t end = options.segment ? end_of_run(batch, next, datagrams.end) : next + 1;
    const Bytes run = batch.run(next, end - next);
    parts_[count] = {const_cast<std::uint8_t*>(run.data()), run.size()};
    msghdr& message = begin_message(count, options);
    if (end - next > 1) {
      attach_control(message, IPPROTO_UDP, UDP_SEGMENT,
                     static_cast<std::uint16_t>(batch[next].size()));
    }
    ends_[count] = next = end;
  }
  return count;
}

MessageReceiver::MessageReceiver()
    : slots_(std::make_unique_for_overwrite<std::array<Slot, capacity>>()) {}

int MessageReceiver::receive(int socket) {
  for (std::size_t i = 0; i < capacity; ++i) {
    parts_[i] = {(*slots_)[i].data(), sizeof(Slot)};
    messages_[i].msg_hdr = {&addresses_[i], sizeof addresses_[i], &parts_[i], 1,
                            &controls_[i],  sizeof controls_[i]};
  }
  return recvmmsg(socket, messages_.data(), capacity, 0, nullptr);
}

MessageReceiver::Message MessageReceiver::operator[](std::size_t index) {
  msghdr& header = messages_[index].msg_hdr;
  const std::size_t size = messages_[index].msg_len;
  Message message{
      .from = SocketAddress::from_native(reinterpret_cast<sockaddr&>(addresses_[index])),
      .octets = Bytes((*slots_)[index]).first(size),
      .segment_size = size};
  for (cmsghdr* control = CMSG_FIRSTHDR(&header); control != nullptr;
       control = CMSG_NXTHDR(&header, control)) {
    if (control->cmsg_level == IPPROTO_UDP && control->cmsg_type == UDP_GRO) {
      message.segment_size =
          load<std::uint32_t>({CMSG_DATA(control), sizeof(int)}, 0, std::endian::native);
    } else if (const auto to = destination_in(*control); to && to->is_host()) {
      message.to = *to;
    }
  }
  return message;
}

}  // namespace bloat::daemon
