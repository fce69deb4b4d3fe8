#pragma once

#include "daemon/control/status.hpp"
#include "daemon/mesh/mesh.hpp"
#include "daemon/routing/neighbour_router.hpp"
#include "daemon/routing/prefix_router.hpp"
#include "daemon/routing/switch.hpp"
#include "daemon/signals/link_state.hpp"
#include "daemon/tunnel/device_writer.hpp"
#include "daemon/tunnel/inbound.hpp"
#include "daemon/tunnel/outbound.hpp"

namespace bloat::daemon {

/// The way of a packet, in both directions:
///
///     device -> pick peer -> Outbound -> carrier
///     carrier -> Inbound -> admit -> relay, or merge -> device
///
/// It knows no descriptors and no clock.
class Tunnel final : private PacketSink, private ArrivalSink {
 public:
  Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
         HostQueries host);

  /// Each moves one batch.
  void read_device(Time now);
  void read_carrier(Time now);

  /// Whether something waits for a busy link or for repair. If so, call retry() every millisecond.
  [[nodiscard]] bool backlogged() const { return outbound_.backlogged() || inbound_.waiting(); }
  void retry(Time now);

  /// Call it several times a second, and after the peers have changed.
  void tick(Time now);

  [[nodiscard]] LinkState& link_state() { return link_state_; }
  [[nodiscard]] Ledger& ledger() { return ledger_; }
  /// Fills in all that the tunnel, its carrier and its peers know.
  void report(Status& status, Time now);

 private:
  Forwarder& forwarder();

  void take(MutableBytes octets, const Offload& offload) override;
  std::optional<Drop> check_outbound(const Layers& layers);
  void send(MutableBytes octets, const Offload& offload, const Layers& layers,
            std::span<Peer* const> peers);
  void answer_unreachable(const Layers& layers);

  void take(Peer& peer, const Arrival& arrival) override;
  void answer_time_exceeded(Peer& from, const IpView& packet);
  void take_notice(Peer& peer, const IpView& packet);

  const FixedSettings& settings_;
  const Layer layer_;
  Device& device_;
  Carrier& carrier_;
  Peers& peers_;
  const HostQueries host_;
  Ledger ledger_;
  Outbound outbound_;
  Inbound inbound_;
  DeviceWriter writer_;

  // TAP mode has the first forwarder, and TUN mode the other two.
  std::unique_ptr<Switch> switch_;
  std::unique_ptr<NeighbourRouter> neighbour_router_;
  std::unique_ptr<PrefixRouter> prefix_router_;
  Signalling signalling_;
  LinkState link_state_;
  Mesh mesh_;

  Buffer relayed_;
  TokenBucket icmp_errors_{20, std::chrono::seconds(1), 20};
  LogOnce looping_;
  Time now_;  // Of the call in progress.
};

}  // namespace bloat::daemon
