#pragma once

#include <string>
#include <vector>

#include "bloat/codec/datagram_batch.hpp"
#include "bloat/packet/dissect.hpp"
#include "daemon/counters/drops.hpp"
#include "daemon/peers/peer.hpp"

namespace bloat::daemon {

struct Destination {
  PeerId peer{};
  Location location;
  std::uint8_t traffic_class = 0;  ///< Of the packets inside.
};

struct Origin {
  Location location;
  bool flooded = false;  ///< Sent to everybody on the link.
  PeerId proven{};       ///< The peer whose key protected it, if there are keys.
};

/// Consecutive datagrams of a batch.
struct Datagrams {
  const DatagramBatch& batch;
  std::size_t first = 0;
  std::size_t end = batch.size();
};

struct Sent {
  std::size_t end = 0;  ///< The first datagram that was not sent.
  Drop failure{};       ///< Why not, if there is one. Only link_busy is worth another try.
};

/// What a carrier can do at present.
struct Capabilities {
  /// It sends faster if consecutive datagrams have one size.
  bool wants_equal_sizes = false;
  /// It copies Destination::traffic_class into a header of its own.
  bool copies_traffic_class = false;
  /// The place that reaches every neighbour at once, if there is one.
  std::optional<Location> broadcast;
  /// Where its UDP socket is bound, if it has one.
  SocketAddress listening;
};

enum class Session : std::uint8_t { clear, connecting, established };

constexpr std::string_view to_string(Session session) {
  constexpr std::array<std::string_view, 3> names{"clear", "connecting", "established"};
  return names[static_cast<std::size_t>(session)];
}

/// Why no session with a peer comes about.
enum class HandshakeTrouble : std::uint8_t { unanswered, wrong_key };

constexpr std::string_view to_string(HandshakeTrouble trouble) {
  return trouble == HandshakeTrouble::unanswered ? "unanswered" : "wrong_key";
}

class DatagramSink {
 public:
  virtual ~DatagramSink() = default;
  /// `datagram` lasts only for this call.
  virtual void take(Bytes datagram, const Origin& origin) = 0;
  /// For what the carrier itself does not let in.
  virtual void refuse(Bytes datagram, Drop reason) = 0;
};

/// The outer side of the tunnel, where packets are datagrams. No call waits.
class Carrier {
 public:
  virtual ~Carrier() = default;

  /// Gives `sink` one batch: the datagrams that are waiting now, up to a limit.
  virtual void receive(DatagramSink& sink, Time now) = 0;
  virtual Sent send(const Destination& to, const Datagrams& datagrams, Time now) = 0;

  [[nodiscard]] virtual Capabilities capabilities() const = 0;
  /// The largest datagram that gets there in one piece.
  virtual std::size_t max_datagram(const Location& to, Time now) = 0;
  /// Where a packet from the device was going, if it could be one that this carrier sent.
  [[nodiscard]] virtual std::optional<Location> own_packet(const Layers& packet) const = 0;

  /// Makes the nearest NAT expect datagrams from `place`, with one that dies before it gets there.
  virtual void open_nat(const Location& /*place*/, Time /*now*/) {}

  /// Several times a second, and after the peers have been configured.
  virtual void tick(Time /*now*/) {}
  /// After links or addresses have changed.
  virtual void network_changed() {}

  /// Adds the datagrams that the kernel has dropped before we could read them.
  virtual void count_kernel_drops(DropCounters& /*drops*/) {}
  /// The names of the offloads in use.
  [[nodiscard]] virtual std::vector<std::string> offloads() const { return {}; }
  [[nodiscard]] virtual Session session_with(PeerId /*peer*/) const { return Session::clear; }
  [[nodiscard]] virtual std::optional<HandshakeTrouble> handshake_trouble(PeerId /*peer*/) const {
    return std::nullopt;
  }
};

}  // namespace bloat::daemon
