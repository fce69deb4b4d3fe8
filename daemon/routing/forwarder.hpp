#pragma once

#include <functional>
#include <span>

#include "daemon/counters/drops.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/signals/notice.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {

/// What the tunnel asks about its host's network.
struct HostQueries {
  /// What the host would do with a packet that came out of the tunnel.
  std::function<Reach(const IpAddress& source, const IpAddress& destination)> reach;
  /// The gateway of the route by which the host sends a packet into the tunnel, if it has one.
  std::function<std::optional<IpAddress>(const IpAddress& source, const IpAddress& destination)>
      next_hop = [](const IpAddress&, const IpAddress&) { return std::nullopt; };
  /// The addresses of the host's other devices, each with the length of its network.
  std::function<std::vector<Prefix>()> local_addresses = [] { return std::vector<Prefix>(); };
};

/// A packet and its views.
struct Packet {
  Packet(Bytes whole, Layer layer)
      : octets(whole), layers(dissect(whole, layer == Layer::ethernet)) {}

  Bytes octets;
  Layers layers;
};

/// Decides which peers get a packet, and which packets a peer may bring. The spans and notices in
/// its results last until its next call.
class Forwarder {
 public:
  struct Pick {
    std::span<Peer* const> peers;
    Drop refusal = Drop::no_peer;  ///< If there are none.
    /// Goes to the peers ahead of the packet.
    std::optional<Notice> notice;
  };

  struct Admission {
    std::optional<Drop> refusal;
    /// Tells a peer that floods where it can send instead.
    std::optional<Notice> reply;
    bool for_device = true;
    std::span<Peer* const> relay_to;
  };

  virtual ~Forwarder() = default;

  /// For a packet from the device.
  virtual Pick pick(const Packet& packet, Time now) = 0;
  /// For a packet from a peer. `flooded` says that the peer sent it to everybody on the link.
  virtual Admission admit(const Peer& peer, const Packet& packet, bool flooded, Time now) = 0;
};

}  // namespace bloat::daemon
