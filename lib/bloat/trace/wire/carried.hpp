// Finds the datagrams in a captured frame of any carrier.
#pragma once

#include "bloat/codec/decoder.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

struct Carried {
  Bytes octets;  ///< One datagram, or several if UDP segmentation was left to the device.
  SenderId sender{};
  /// Both its carrier and its first octets say BLOAT, so if it cannot be decoded it is a bad frame.
  /// Otherwise it is then ordinary traffic.
  bool is_certain = false;
  bool is_udp = false;
};

std::optional<Carried> find_carried(const LinkFrame& link);

/// The size of the equal segments that `octets` seems to consist of, or else its own size.
std::size_t guess_segment_size(Bytes octets);

}  // namespace bloat::trace
