#pragma once

#include "daemon/carrier/websocket/callers.hpp"
#include "daemon/carrier/websocket/dialler.hpp"

namespace bloat::daemon {

/// Carries DTLS records by UDP, or by WebSocket where UDP is blocked. It lies below DTLS, so one
/// session serves both paths. A caller's stream is a Location of its own. A stream that we have
/// dialled stands in for the peer's UDP address.
class FallbackCarrier final : public Carrier, private DatagramSink, private Streams::Events {
 public:
  static Result<std::unique_ptr<Carrier>> open(const CarrierContext& context,
                                               std::unique_ptr<Carrier> udp);
  FallbackCarrier(const CarrierContext& context, std::unique_ptr<Carrier> udp, UniqueFd listener);

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  std::size_t max_datagram(const Location& to, Time now) override;
  void tick(Time now) override;

  [[nodiscard]] Capabilities capabilities() const override { return udp_->capabilities(); }
  [[nodiscard]] std::optional<Location> own_packet(const Layers& packet) const override {
    return udp_->own_packet(packet);
  }
  void open_nat(const Location& place, Time now) override { udp_->open_nat(place, now); }
  void network_changed() override { udp_->network_changed(); }
  void count_kernel_drops(DropCounters& drops) override { udp_->count_kernel_drops(drops); }
  [[nodiscard]] std::vector<std::string> offloads() const override { return udp_->offloads(); }

 private:
  std::optional<Location> udp_place(const Location& location, const Dialler::Line* line);
  Sent send_on(StreamId stream, const Datagrams& datagrams, Time now);

  void take(Bytes datagram, const Origin& origin) override;
  void refuse(Bytes datagram, Drop reason) override { sink_->refuse(datagram, reason); }
  void opened(StreamId stream) override;
  void received(StreamId stream, Bytes message) override;
  void closed(StreamId stream, const std::string& cause) override;

  Peers& peers_;
  std::unique_ptr<Carrier> udp_;
  Streams streams_;
  EventLoop::Watch watch_;
  Dialler dialler_;
  std::optional<Callers> callers_;
  // Those of the call in progress.
  DatagramSink* sink_ = nullptr;
  Time now_;
};

}  // namespace bloat::daemon
