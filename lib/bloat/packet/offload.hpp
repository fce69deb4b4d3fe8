#pragma once

#include <cstdint>

namespace bloat {

/// Work on a packet that is left to whoever takes it next: the content of a virtio_net_hdr.
/// Offsets count from the start of the packet, with its Ethernet header if it has one.
struct Offload {
  enum class Segmentation : std::uint8_t { none, tcp4, tcp6 };

  Segmentation segmentation = Segmentation::none;
  std::uint16_t segment_size = 0;  ///< Octets of TCP payload in each segment.
  std::uint16_t header_size = 0;   ///< Up to the TCP payload. Never trusted when splitting.

  /// The checksum field holds only the pseudo-header's sum.
  bool needs_checksum = false;
  std::uint16_t checksum_start = 0;
  std::uint16_t checksum_offset = 0;  ///< From checksum_start.
};

}  // namespace bloat
