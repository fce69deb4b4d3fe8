#include "daemon/tunnel/device_writer.hpp"

#include "daemon/service/log.hpp"

namespace bloat::daemon {

DeviceWriter::DeviceWriter(Device& device, Layer layer, Ledger& ledger)
    : device_(device),
      has_ethernet_(layer == Layer::ethernet),
      ledger_(ledger),
      merger_(*this, has_ethernet_) {}

void DeviceWriter::add(const Arrival& arrival) {
  const std::size_t count = arrival.traffic.packets;
  if (!device_.offloads()) {
    return count == 1 ? write_single(arrival.packet)
                      : deliver_singly(arrival.packet, arrival.offload, count);
  }
  if (count == 1) return merger_.add(arrival.packet);
  merger_.flush();
  deliver(arrival.packet, arrival.offload, count);
}

void DeviceWriter::deliver(Bytes packet, const Offload& offload, std::size_t count) {
  if (count == 1) return write_single(packet);
  if (device_.write(packet, offload)) return;
  log::debug("the device refused {} merged segments; writing them one by one", count);
  deliver_singly(packet, offload, count);
}

void DeviceWriter::deliver_singly(Bytes packet, const Offload& offload, std::size_t count) {
  refused_.assign(packet.begin(), packet.end());
  if (!splitter_.start(refused_, offload, has_ethernet_)) {
    return ledger_.drop_packet(Ledger::Way::in, packet, Drop::device_write_failed, count);
  }
  while (const auto segment = splitter_.next()) write_single(*segment);
}

void DeviceWriter::write_single(Bytes packet) {
  if (!device_.write(packet, {})) {
    ledger_.drop_packet(Ledger::Way::in, packet, Drop::device_write_failed);
  }
}

}  // namespace bloat::daemon
