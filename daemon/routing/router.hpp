#pragma once

#include <functional>

#include "daemon/counters/drops.hpp"
#include "daemon/peers/peers.hpp"
#include "daemon/signals/notice.hpp"
#include "daemon/system/aging_table.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {

/// Decides which peers get a packet, and which packets a peer may bring. Configured peers on a TUN
/// device go by allowed-ips. Otherwise it learns where each source is, as a switch does, and floods
/// what it has not learned.
class Router {
 public:
  using ReachFinder = std::function<Reach(const IpAddress& source, const IpAddress& destination)>;

  struct Admission {
    std::optional<Drop> refusal;
    /// Tells a peer that floods where it can send instead.
    std::optional<Notice> reply;
  };

  Router(Peers& peers, Layer layer, ReachFinder find_reach);

  /// The result lasts until the next call.
  std::span<Peer* const> pick(const Layers& layers, Time now);

  /// `flooded` says that the peer sent the packet to everybody on the link.
  Admission admit(const Peer& peer, const Layers& layers, bool flooded, Time now);
  void take_notice(const Peer& peer, const Notice& notice, Time now);

 private:
  struct Flow {
    IpAddress source;
    IpAddress destination;
    bool operator==(const Flow&) const = default;
  };

  [[nodiscard]] Peer* learned_peer(const Layers& layers, Time now) const;
  [[nodiscard]] Peer* answering(const PeerId* id, Time now) const;
  [[nodiscard]] bool may_send(const Peer& peer, const Layers& layers) const;
  void learn(const Peer& peer, const Layers& layers, Time now);
  Admission admit_flood(const Layers& layers, Time now);
  Reach reach_of(const IpView& ip, Time now);

  Peers& peers_;
  Layer layer_;
  ReachFinder find_reach_;
  AgingTable<IpAddress, PeerId> hosts_;
  AgingTable<MacAddress, PeerId> stations_;
  AgingTable<Flow, Reach> reaches_;
  Peer* picked_ = nullptr;
};

}  // namespace bloat::daemon
