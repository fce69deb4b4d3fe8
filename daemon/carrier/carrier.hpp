#pragma once

#include <string>
#include <vector>

#include "bloat/codec/datagram_batch.hpp"
#include "daemon/control/drops.hpp"
#include "daemon/peers/headers.hpp"
#include "daemon/peers/peer.hpp"

namespace bloat::daemon {

struct Destination {
  PeerId peer{};
  Location location;
  std::uint8_t traffic_class = 0;  ///< Of the packets inside.

  bool operator==(const Destination&) const = default;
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
  std::size_t end = 0;  ///< The first datagram that was not sent,
  Drop failure{};       ///< and why, if there is one. Only link_busy is worth another try.
};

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

  /// The largest datagram that gets there in one piece.
  virtual std::size_t max_datagram(const Location& to, Time now) = 0;
  /// Whether it sends faster if consecutive datagrams have one size.
  [[nodiscard]] virtual bool wants_equal_sizes() const { return false; }
  /// If a packet from the device could be one that this carrier sent: where it was going.
  [[nodiscard]] virtual std::optional<Location> own_packet(const Headers& headers) const = 0;

  /// Several times a second, and after the peers have been configured.
  virtual void tick(Time /*now*/) {}
  /// After links or addresses have changed.
  virtual void network_changed() {}

  /// How many datagrams the kernel has dropped because we did not read them in time.
  virtual std::uint64_t overflows() { return 0; }
  /// The names of those in use.
  [[nodiscard]] virtual std::vector<std::string> offloads() const { return {}; }
  [[nodiscard]] virtual Session session_with(PeerId /*peer*/) const { return Session::clear; }
};

}  // namespace bloat::daemon
