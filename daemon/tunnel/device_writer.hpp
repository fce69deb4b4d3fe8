#pragma once

#include "bloat/packet/merger.hpp"
#include "bloat/packet/splitter.hpp"
#include "daemon/device/device.hpp"
#include "daemon/tunnel/ledger.hpp"

namespace bloat::daemon {

/// Writes packets to the device, merged where it takes that.
class DeviceWriter final : private MergedSink {
 public:
  DeviceWriter(Device& device, Layer layer, Ledger& ledger);

  void add(const Arrival& arrival);
  void flush() { merger_.flush(); }

 private:
  void deliver(Bytes packet, const Offload& offload, std::size_t count) override;
  void deliver_singly(Bytes packet, const Offload& offload, std::size_t count);
  void write_single(Bytes packet);

  Device& device_;
  bool has_ethernet_;
  Ledger& ledger_;
  Merger merger_;
  Splitter splitter_;
  Buffer refused_;
};

}  // namespace bloat::daemon
