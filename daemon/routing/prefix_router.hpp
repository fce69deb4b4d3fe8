#pragma once

#include "daemon/routing/flow_cache.hpp"
#include "daemon/routing/forwarder.hpp"

namespace bloat::daemon {

/// Forwards IP packets among configured peers, by their allowed-ips. Routing protocols also pass
/// with multicast and link-local addresses, which no router forwards.
class PrefixRouter final : public Forwarder {
 public:
  PrefixRouter(Peers& peers, const HostQueries& host, bool relay);

  Pick pick(const Packet& packet, Time now) override;
  Admission admit(const Peer& peer, const Packet& packet, bool flooded, Time now) override;

 private:
  [[nodiscard]] Peer* link_local_holder(const IpAddress& address, Time now) const;
  bool admit_link_local(const Peer& peer, const IpView& packet, Time now);
  Peer* relay_target(const Peer& from, const IpView& packet, Time now);

  Peers& peers_;
  const bool relay_;
  FlowCache<Reach> reaches_;
  AgingTable<IpAddress, PeerId> link_local_;
  Peer* picked_ = nullptr;
};

}  // namespace bloat::daemon
