#pragma once

#include <cstdint>

namespace bloat::daemon {

/// Traffic in one direction.
struct Traffic {
  std::uint64_t packets = 0;  ///< As the inner network sees them: after splitting, before merging.
  std::uint64_t octets = 0;
  std::uint64_t datagrams = 0;    ///< The datagrams that carried those packets.
  std::uint64_t wire_octets = 0;  ///< Their size, without the carrier's own headers.

  Traffic& operator+=(const Traffic& more) {
    packets += more.packets;
    octets += more.octets;
    datagrams += more.datagrams;
    wire_octets += more.wire_octets;
    return *this;
  }
};

}  // namespace bloat::daemon
