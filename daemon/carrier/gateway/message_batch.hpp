// Many datagrams to a system call, on a gateway's socket.
#pragma once

#include <array>
#include <memory>

#include "daemon/carrier/carrier.hpp"

namespace bloat::daemon {

/// Room for one control message that holds a number.
struct alignas(cmsghdr) ControlBuffer {
  std::array<std::uint8_t, CMSG_SPACE(sizeof(int))> octets;
};

class MessageSender {
 public:
  struct Options {
    bool segment = false;  ///< Send runs of one size as one message, with UDP_SEGMENT.
    std::uint8_t tos = 0;  ///< For the outer header. Not together with `segment`.
  };
  struct Progress {
    std::size_t end = 0;     ///< The first datagram that was not sent,
    int error = 0;           ///< why not,
    bool segmented = false;  ///< and whether it was part of a run.
  };

  Progress send(int socket, const SocketAddress& to, const Datagrams& datagrams, Options options);

 private:
  static constexpr std::size_t capacity = 64;

  std::size_t prepare(const Datagrams& datagrams, Options options);

  sockaddr_storage address_{};
  socklen_t address_size_ = 0;
  std::array<std::size_t, capacity> ends_{};
  std::array<iovec, capacity> parts_{};
  std::array<ControlBuffer, capacity> controls_{};
  std::array<mmsghdr, capacity> messages_{};
};

class MessageReceiver {
 public:
  static constexpr std::size_t capacity = 16;

  struct Message {
    SocketAddress from;
    Bytes octets;
    std::size_t segment_size = 0;  ///< With UDP_GRO, it holds many datagrams of this size.
  };

  MessageReceiver();

  /// How many messages have come, or -1. They last until the next call.
  int receive(int socket);
  [[nodiscard]] Message operator[](std::size_t index) const;

 private:
  // The extra cache line keeps the slots' first octets from competing for the same few lines.
  using Slot = std::array<std::uint8_t, 65536 + 64>;

  std::unique_ptr<std::array<Slot, capacity>> slots_;
  std::array<sockaddr_storage, capacity> addresses_{};
  std::array<iovec, capacity> parts_{};
  std::array<ControlBuffer, capacity> controls_{};
  std::array<mmsghdr, capacity> messages_{};
};

}  // namespace bloat::daemon
