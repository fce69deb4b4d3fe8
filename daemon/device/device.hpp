#pragma once

#include "bloat/base/bytes.hpp"
#include "bloat/packet/offload.hpp"

namespace bloat::daemon {

class PacketSink {
 public:
  virtual ~PacketSink() = default;
  /// With segmentation offload, `packet` is many packets in one. It lasts only for this call.
  virtual void take(MutableBytes packet, const Offload& offload) = 0;
};

/// The inner side of the tunnel, where packets are binary.
class Device {
 public:
  virtual ~Device() = default;

  /// Gives `sink` one batch: the packets that are waiting now, up to a limit.
  virtual void read(PacketSink& sink) = 0;
  /// False if the device is down, or does not like the packet or its offload.
  [[nodiscard]] virtual bool write(Bytes packet, const Offload& offload) = 0;

  /// Whether write() takes merged segments.
  [[nodiscard]] virtual bool offloads() const = 0;
};

}  // namespace bloat::daemon
