#pragma once

#include "bloat/codec/decoder.hpp"
#include "daemon/peers/router.hpp"
#include "daemon/tunnel/device_writer.hpp"
#include "daemon/tunnel/send_queue.hpp"

namespace bloat::daemon {

/// The way of a packet, in both directions:
///
///     device -> pick peer -> split -> encode -> carrier
///     carrier -> find peer -> reassemble, decode -> admit -> merge -> device
///
/// It knows no descriptors and no clock.
class Tunnel final : private PacketSink, private DatagramSink {
 public:
  Tunnel(const FixedSettings& settings, Device& device, Carrier& carrier, Peers& peers,
         Router::ReachFinder find_reach);

  /// Each moves one batch.
  void read_device(Time now);
  void read_carrier(Time now);

  /// While this is true, call retry() every millisecond or so.
  [[nodiscard]] bool backlogged() const { return queue_.backlogged(); }
  void retry(Time now) { queue_.flush(now); }

  /// Call it several times a second, and after the peers have changed.
  void tick(Time now);

  [[nodiscard]] Ledger& ledger() { return ledger_; }
  /// Fills in all that the tunnel, its carrier and its peers know.
  void report(Status& status, Time now);

 private:
  void take(MutableBytes packet, const Offload& offload) override;
  std::optional<Drop> check_outbound(const Headers& headers);
  void answer_unreachable(Bytes packet, const Headers& headers);

  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override { ledger_.drop_datagram(datagram, reason); }
  void take_packet(Peer& peer, const Decoded& decoded, const Headers& headers, bool flooded);
  void take_notice(Peer& peer, const Notice& notice);
  void complain_of_mode(Peer& peer) const;
  void reply(Peer& peer, const Notice& notice);

  const Layer layer_;
  Device& device_;
  Carrier& carrier_;
  Peers& peers_;
  Ledger ledger_;
  Router router_;
  Splitter splitter_;
  SendQueue queue_;
  Decoder decoder_;
  DeviceWriter writer_;
  RateLimit unreachables_{20, 20};
  Spell looping_;
  Time now_;  // Of the call in progress.
};

}  // namespace bloat::daemon
