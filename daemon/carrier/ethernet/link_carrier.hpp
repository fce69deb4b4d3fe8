#pragma once

#include <array>
#include <memory>

#include "daemon/carrier/driver.hpp"
#include "daemon/carrier/ethernet/capture_ring.hpp"
#include "daemon/system/moderated_watch.hpp"

namespace bloat::daemon {

/// The ethernet and snap carriers: RFC 3252, section 5. It follows its link by name, through
/// changes of state, address and MTU, and when it is deleted and made again.
class LinkCarrier final : public Carrier {
 public:
  /// The link must exist, but need not be up.
  static Result<std::unique_ptr<Carrier>> open(const CarrierContext& context,
                                               Encapsulation encapsulation);
  LinkCarrier(const CarrierContext& context, Encapsulation encapsulation);

  void receive(DatagramSink& sink, Time now) override;
  Sent send(const Destination& to, const Datagrams& datagrams, Time now) override;
  [[nodiscard]] Capabilities capabilities() const override {
    return {.broadcast = MacAddress::broadcast()};
  }
  std::size_t max_datagram(const Location& to, Time now) override;
  [[nodiscard]] std::optional<Location> own_packet(const Layers& packet) const override;
  void tick(Time now) override;
  void network_changed() override;
  void count_kernel_drops(DropCounters& drops) override;

 private:
  static constexpr std::size_t send_batch = 64;

  Result<void> follow_link();
  Result<void> attach(const Link& link);
  void detach();
  void prepare_frame(std::size_t slot, const MacAddress& to, Bytes datagram);

  EventLoop& loop_;
  Netlink& netlink_;
  const FixedSettings& settings_;
  EventLoop::Handler on_readable_;
  Encapsulation encapsulation_;

  LinkIndex index_{};
  MacAddress mac_;
  std::size_t mtu_ = 1500;
  std::size_t ring_mtu_ = 0;
  bool usable_ = true;
  bool broken_ = false;
  bool bridged_ = false;  // With the TAP device.
  std::uint64_t lost_in_earlier_rings_ = 0;

  UniqueFd sender_;
  std::optional<CaptureRing> ring_;
  std::optional<ModeratedWatch> watch_;

  std::array<EthernetHeaderBuffer, send_batch> headers_{};
  std::array<std::array<iovec, 2>, send_batch> parts_{};
  std::array<mmsghdr, send_batch> messages_{};
};

}  // namespace bloat::daemon
