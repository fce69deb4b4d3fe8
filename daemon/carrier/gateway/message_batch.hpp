// Many datagrams to a system call, on a gateway's socket.
#pragma once

#include <netinet/in.h>

#include <array>
#include <memory>

#include "daemon/carrier/carrier.hpp"

namespace bloat::daemon {

/// Room for two control messages: an address of ours, and a number.
struct alignas(cmsghdr) ControlBuffer {
  std::array<std::uint8_t, CMSG_SPACE(sizeof(in6_pktinfo)) + CMSG_SPACE(sizeof(int))> octets;
};

class MessageSender {
 public:
  struct Options {
    bool segment = false;  ///< Send runs of one size as one message, with UDP_SEGMENT.
    std::uint8_t tos = 0;  ///< For the outer header. Not together with `segment`.
    IpAddress source;      ///< Unspecified to let the kernel choose.
    std::uint8_t ttl = 0;  ///< For IPv4, or 0 for the usual one. Not together with `tos`.
  };
  struct Progress {
    std::size_t end = 0;     ///< The first datagram that was not sent,
    int error = 0;           ///< why not,
    bool segmented = false;  ///< and whether it was part of a run.
  };

  Progress send(int socket, const SocketAddress& to, const Datagrams& datagrams,
                const Options& options);
  /// Tries a datagram that is too large for any path, and returns the errno. If that is EMSGSIZE,
  /// the socket's error queue has the MTU of the very route that other datagrams take.
  int send_oversized(int socket, const SocketAddress& to, const Options& options);

 private:
  static constexpr std::size_t capacity = 64;

  msghdr& begin_message(std::size_t slot, const Options& options);
  std::size_t prepare(const Datagrams& datagrams, const Options& options);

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
    IpAddress to;  ///< Known only to a socket that listens on every address.
    Bytes octets;
    std::size_t segment_size = 0;  ///< With UDP_GRO, it holds many datagrams of this size.
  };

  MessageReceiver();

  /// How many messages have come, or -1. They last until the next call.
  int receive(int socket);
  [[nodiscard]] Message operator[](std::size_t index);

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
