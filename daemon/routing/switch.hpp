#pragma once

#include "daemon/peers/peer_table.hpp"
#include "daemon/routing/forwarder.hpp"
#include "daemon/routing/loop_detector.hpp"
#include "daemon/routing/station.hpp"
#include "daemon/service/log_once.hpp"

namespace bloat::daemon {

/// Forwards Ethernet frames as a learning switch does. Its ports are the peers and the device,
/// which is PeerId::none. Only a relay passes frames from one peer to another.
class Switch final : public Forwarder {
 public:
  Switch(const FixedSettings& settings, Peers& peers);

  Pick pick(const Packet& packet, Time now) override;
  Admission admit(const Peer& peer, const Packet& packet, bool flooded, Time now) override;

  [[nodiscard]] const AgingTable<Station, PeerId>& stations() const { return stations_; }

 private:
  /// How much one port may flood through a relay.
  struct FloodBudget {
    TokenBucket copies{20'000, std::chrono::seconds(1), 5'000};
    /// STP, LACP and LLDP have their own, so that they work during a storm.
    TokenBucket control_frames{200, std::chrono::seconds(1), 100};
  };

  [[nodiscard]] std::optional<Drop> check_source(const Peer& peer, const Layers& frame) const;
  [[nodiscard]] Peer* peer_behind(const Station& station, Time now) const;
  Admission relay(const Peer& from, const Packet& packet, const EthernetFrame& frame, Time now);
  std::optional<Drop> flood(const Peer* from, const Packet& packet, const EthernetFrame& frame,
                            Time now);
  bool is_looped(const Peer* from, const Packet& packet, const EthernetFrame& frame, Time now);
  void learn(const EthernetFrame& frame, PeerId port, Time now);

  const FixedSettings& settings_;
  Peers& peers_;
  AgingTable<Station, PeerId> stations_;
  LoopDetector loops_;
  LogOnce looping_;
  FloodBudget device_budget_;
  PeerTable<FloodBudget> budgets_;
  std::uint64_t budgets_revision_ = 0;
  std::vector<Peer*> picked_;
};

}  // namespace bloat::daemon
