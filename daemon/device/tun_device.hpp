#pragma once

#include <optional>
#include <string>

#include "bloat/base/result.hpp"
#include "bloat/base/unique_fd.hpp"
#include "bloat/codec/types.hpp"
#include "daemon/device/device.hpp"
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

  /// `on_readable` should call read().
  TunDevice(EventLoop& loop, Options options, EventLoop::Handler on_readable);

  /// Creates the device, or creates it again after somebody has deleted it.
  Result<void> create();
  /// False once the device has been deleted.
  [[nodiscard]] bool exists() const;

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
};

}  // namespace bloat::daemon
