#pragma once

#include <optional>
#include <string>

#include "bloat/base/result.hpp"
#include "bloat/base/unique_fd.hpp"
#include "bloat/codec/types.hpp"
#include "daemon/device/device.hpp"
#include "daemon/device/tun_driver.hpp"
#include "daemon/system/event_loop.hpp"

namespace bloat::daemon {

/// The kernel's TUN or TAP device.
class TunDevice final : public Device {
 public:
  struct Options {
    std::string name;
    Layer layer = Layer::ip;
    bool offload = true;
  };

  /// `on_readable` should call read(). `on_deleted` is called when the device is deleted, even in
  /// another network namespace, from which no netlink event comes.
  TunDevice(EventLoop& loop, Options options, EventLoop::Handler on_readable,
            EventLoop::Handler on_deleted);
  TunDevice(const TunDevice&) = delete;
  TunDevice& operator=(const TunDevice&) = delete;
  ~TunDevice() override;

  /// Creates the device, or creates it again after somebody has deleted it.
  Result<void> create();
  /// False once the device has been deleted.
  [[nodiscard]] bool exists() const { return tun_exists(descriptor_.get()); }
  [[nodiscard]] bool persistent() const { return tun_is_persistent(descriptor_.get()); }
  /// Nothing while the device is not in this network namespace.
  [[nodiscard]] std::optional<Link> link(Netlink& netlink) const {
    return find_tun_link(netlink, descriptor_.get());
  }

  void read(PacketSink& sink) override;
  [[nodiscard]] bool write(Bytes packet, const Offload& offload) override;
  [[nodiscard]] bool offloads() const override { return offloads_; }

 private:
  EventLoop& loop_;
  Options options_;
  EventLoop::Handler on_readable_;
  bool offloads_ = false;
  Buffer buffer_;
  UniqueFd descriptor_;
  std::optional<EventLoop::Watch> watch_;
  Timer deletion_timer_;  // A watch cannot be ended from its own handler.
};

}  // namespace bloat::daemon
