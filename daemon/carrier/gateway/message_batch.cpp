#include "daemon/carrier/gateway/message_batch.hpp"

#include <netinet/in.h>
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

template <class Number>
void attach_control(msghdr& message, ControlBuffer& buffer, int level, int type, Number value) {
  message.msg_control = &buffer;
  message.msg_controllen = CMSG_SPACE(sizeof value);
  cmsghdr* control = CMSG_FIRSTHDR(&message);
  control->cmsg_len = CMSG_LEN(sizeof value);
  control->cmsg_level = level;
  control->cmsg_type = type;
  std::memcpy(CMSG_DATA(control), &value, sizeof value);
}

}  // namespace

MessageSender::Progress MessageSender::send(int socket, const SocketAddress& to,
                                            const Datagrams& datagrams, Options options) {
  address_size_ = to.to_native(address_);
  for (std::size_t next = datagrams.first; next < datagrams.end;) {
    const std::size_t count = prepare({datagrams.batch, next, datagrams.end}, options);
    const int sent = sendmmsg(socket, messages_.data(), count, 0);
    if (sent < 0) return {next, errno, ends_[0] - next > 1};
    next = ends_[sent - 1];
  }
  return {datagrams.end};
}

std::size_t MessageSender::prepare(const Datagrams& datagrams, Options options) {
  const DatagramBatch& batch = datagrams.batch;
  std::size_t count = 0;
  for (std::size_t next = datagrams.first; next < datagrams.end && count < capacity; ++count) {
    const std::size_t end = options.segment ? end_of_run(batch, next, datagrams.end) : next + 1;
    const Bytes run = batch.run(next, end - next);
    parts_[count] = {const_cast<std::uint8_t*>(run.data()), run.size()};
    msghdr& message = messages_[count].msg_hdr;
    message = {&address_, address_size_, &parts_[count], 1};
    if (end - next > 1) {
      const auto size = static_cast<std::uint16_t>(batch[next].size());
      attach_control(message, controls_[count], IPPROTO_UDP, UDP_SEGMENT, size);
    } else if (options.tos != 0) {
      attach_control(message, controls_[count], IPPROTO_IP, IP_TOS, int{options.tos});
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

MessageReceiver::Message MessageReceiver::operator[](std::size_t index) const {
  const mmsghdr& message = messages_[index];
  int segment_size = static_cast<int>(message.msg_len);
  const cmsghdr* control = CMSG_FIRSTHDR(&message.msg_hdr);
  if (control != nullptr && control->cmsg_level == IPPROTO_UDP && control->cmsg_type == UDP_GRO) {
    std::memcpy(&segment_size, CMSG_DATA(control), sizeof segment_size);
  }
  return {SocketAddress::from_native(reinterpret_cast<const sockaddr&>(addresses_[index])),
          Bytes((*slots_)[index]).first(message.msg_len), static_cast<std::size_t>(segment_size)};
}

}  // namespace bloat::daemon
