#pragma once

#include "daemon/routing/flow_cache.hpp"
#include "daemon/routing/forwarder.hpp"

namespace bloat::daemon {

/// Forwards IP packets on a link whose peers are learned. It notes which neighbour each address is
/// behind, as a switch does, and floods what it has not learned.
class NeighbourRouter final : public Forwarder {
 public:
  NeighbourRouter(Peers& peers, const HostQueries& host);

  Pick pick(const Packet& packet, Time now) override;
  Admission admit(const Peer& peer, const Packet& packet, bool flooded, Time now) override;
  void take_notice(const Peer& peer, const Notice& notice, Time now);

 private:
  /// A destination, as one neighbour floods packets for it.
  struct Flood {
    std::uint32_t sender = 0;
    IpAddress destination;
    std::uint16_t unused = 0;
    bool operator==(const Flood&) const = default;
  };
  static Flood flood_of(const Peer& sender, const IpAddress& destination) {
    return {static_cast<std::uint32_t>(sender.id), destination};
  }

  [[nodiscard]] Peer* holder_of(const IpAddress& address, Time now) const;
  Pick flood_to_gateway(const IpAddress& destination, const IpAddress& gateway, Time now);
  Admission admit_flood(const Peer& peer, const IpView& packet, Time now);

  Peers& peers_;
  FlowCache<Reach> reaches_;
  FlowCache<std::optional<IpAddress>> next_hops_;
  AgingTable<IpAddress, PeerId> hosts_;
  AgingTable<IpAddress, IpAddress> gateways_told_;
  AgingTable<Flood, IpAddress> gateways_heard_;
  Peer* picked_ = nullptr;
  NoticeOptions options_;
};

}  // namespace bloat::daemon
