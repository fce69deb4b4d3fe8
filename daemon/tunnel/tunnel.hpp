#pragma once

#include "daemon/control/status.hpp"
#include "daemon/routing/router.hpp"
#include "daemon/signals/signalling.hpp"
#include "daemon/tunnel/device_writer.hpp"
#include "daemon/tunnel/inbound.hpp"
#include "daemon/tunnel/outbound.hpp"

namespace bloat::daemon {

/// The way of a packet, in both directions:
///
///     device -> pick peer -> Outbound -> carrier
///     carrier -> Inbound -> admit -> merge -> device
///
/// It knows no descriptors and no clock.
class Tunnel final : private PacketSink, private ArrivalSink {
 public:
  Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
         Router::ReachFinder find_reach);

  /// Each moves one batch.
  void read_device(Time now);
  void read_carrier(Time now);

  /// Whether something waits for a busy link. While it does, call retry() every millisecond.
  [[nodiscard]] bool backlogged() const { return outbound_.backlogged(); }
  void retry(Time now) { outbound_.flush(now); }

  /// Call it several times a second, and after the peers have changed.
  void tick(Time now);

  [[nodiscard]] Ledger& ledger() { return ledger_; }
  /// Fills in all that the tunnel, its carrier and its peers know.
  void report(Status& status, Time now);

 private:
  void take(MutableBytes packet, const Offload& offload) override;
  std::optional<Drop> check_outbound(const Layers& layers);
  void answer_unreachable(const Layers& layers);

  void take(Peer& peer, const Arrival& arrival) override;
  void take_notice(Peer& peer, const IpView& packet);

  const FixedSettings& settings_;
  const Layer layer_;
  Device& device_;
  Carrier& carrier_;
  Peers& peers_;
  Ledger ledger_;
  Router router_;
  Outbound outbound_;
  Inbound inbound_;
  Signalling signalling_;
  DeviceWriter writer_;
  TokenBucket icmp_errors_{20, std::chrono::seconds(1), 20};
  LogOnce looping_;
  Time now_;  // Of the call in progress.
};

}  // namespace bloat::daemon
