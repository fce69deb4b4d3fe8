#pragma once

#include <array>
#include <list>

#include "bloat/base/bytes.hpp"
#include "bloat/codec/types.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// The packets that wait for one peer's busy link, in a queue for each flow. The flows take turns,
/// and one that had nothing waiting goes first, as in fq_codel (RFC 8290). So a ping or a keystroke
/// does not wait behind a transfer, and each flow keeps its order.
class FlowQueues {
 public:
  struct Packet {
    Buffer octets;
    std::uint8_t traffic_class = 0;
    Time queued;
  };

  /// The bounds on all flows together. Beyond them, only a flow with nothing waiting adds a packet.
  static constexpr std::size_t max_octets = 2 << 20;
  static constexpr std::size_t max_packets = 2048;
  /// A flow whose oldest packet has waited this long adds no more.
  static constexpr std::chrono::milliseconds max_delay{50};

  /// Copies a finished packet. False if there is no room for it.
  [[nodiscard]] bool push(Bytes packet, Layer layer, std::uint8_t traffic_class, Time now);
  /// The packet whose turn it is, which lasts until the next call. One must be waiting.
  const Packet& pop();

  /// Whether that packet is alone in a flow that had nothing waiting, as a ping is.
  [[nodiscard]] bool next_is_sparse() const {
    return !new_flows_.empty() && new_flows_.front()->packets.size() == 1;
  }
  [[nodiscard]] std::size_t size() const { return packets_; }

 private:
  struct Flow {
    std::list<Packet> packets;
    std::ptrdiff_t credit = 0;  // The octets that it may still send in this turn.
    bool has_turn = false;      // It is in one of the two lists of turns.
  };
  using Turns = std::list<Flow*>;

  std::array<Flow, 128> flows_;
  Turns new_flows_;
  Turns old_flows_;
  std::size_t octets_ = 0;
  std::size_t packets_ = 0;
  // List nodes are used again, so that a queue that has grown allocates nothing.
  std::list<Packet> spare_packets_;
  Turns spare_turns_{flows_.size()};
};

}  // namespace bloat::daemon
