// The frames with which a sender of dense frames measures the queue on its path
// (docs/compact-framing.md). Neither carries a packet.
#pragma once

#include <optional>

#include "bloat/codec/datagram_batch.hpp"

namespace bloat::dense {

/// Clocks, in microseconds, and the count of octets are modulo this.
inline constexpr std::uint32_t probe_range = 1U << 31;

struct Probe {
  struct Answer {
    std::uint32_t arrived = 0;  ///< By the receiver's clock.
    std::uint32_t octets = 0;   ///< In the datagrams that it has had from the sender so far.

    bool operator==(const Answer&) const = default;
  };

  std::uint32_t sent = 0;        ///< By the sender's clock.
  std::optional<Answer> answer;  ///< The receiver adds it, and returns the probe.

  bool operator==(const Probe&) const = default;
};

/// Whether a datagram begins like a probe.
bool is_probe(Bytes datagram);
void write_probe(const Probe& probe, DatagramBatch& out);
/// Nothing if the frame is malformed.
std::optional<Probe> read_probe(Bytes datagram);

}  // namespace bloat::dense
