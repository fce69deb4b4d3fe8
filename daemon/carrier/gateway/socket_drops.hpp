#pragma once

#include <linux/sock_diag.h>
#include <sys/socket.h>

#include <array>
#include <utility>

#include "daemon/counters/drops.hpp"

namespace bloat::daemon {

/// Sorts the datagrams that the kernel drops at a UDP or raw socket by their cause. The kernel has
/// one count for a full buffer and for bad checksums, so the state of the buffer must tell.
class SocketDrops {
 public:
  explicit SocketDrops(bool has_checksums) : has_checksums_(has_checksums) {}

  /// Call it before each batch is read, when the buffer is at its fullest.
  void sample(int socket) {
    std::array<std::uint32_t, SK_MEMINFO_VARS> memory{};
    socklen_t size = sizeof memory;
    if (getsockopt(socket, SOL_SOCKET, SO_MEMINFO, memory.data(), &size) != 0) return;
    const bool is_crowded =
        memory[SK_MEMINFO_RMEM_ALLOC] + largest_message > memory[SK_MEMINFO_RCVBUF] / 2;
    const bool overflowed =
        std::exchange(was_crowded_, is_crowded) || is_crowded || !has_checksums_;
    const std::uint32_t dropped = memory[SK_MEMINFO_DROPS];
    (overflowed ? overflows_ : bad_checksums_) += dropped - std::exchange(dropped_, dropped);
  }

  void add_to(DropCounters& drops) const {
    drops.count(Drop::receive_overflow, overflows_);
    drops.count(Drop::bad_udp_checksum, bad_checksums_);
  }

 private:
  static constexpr std::uint32_t largest_message = 65536;

  bool has_checksums_;
  bool was_crowded_ = false;
  std::uint32_t dropped_ = 0;  // The kernel's count, which wraps.
  std::uint64_t overflows_ = 0;
  std::uint64_t bad_checksums_ = 0;
};

}  // namespace bloat::daemon
