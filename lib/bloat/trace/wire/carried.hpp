// Finds the datagrams in a captured frame of any carrier.
#pragma once

#include "bloat/codec/decoder.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

struct Carried {
  Bytes octets;  ///< One datagram, or several if UDP segmentation was left to the device.
  SenderId sender{};
  /// Whether both the carrier and the first octets say BLOAT. If decoding fails, such a datagram is
  /// a bad frame, and any other is ordinary traffic.
  bool is_certain = false;
  bool is_udp = false;
};

/// Whether `payload` begins as XML, a compact or dense frame, a probe, parity or a report does.
bool begins_like_datagram(Bytes payload);

std::optional<Carried> find_carried(const LinkFrame& link);

/// The smallest size above `above` at each multiple of which a datagram seems to begin, or else
/// the size of `octets`.
std::size_t guess_segment_size(Bytes octets, std::size_t above = 0);

}  // namespace bloat::trace
