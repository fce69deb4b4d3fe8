#pragma once

#include "bloat/packet/ethernet.hpp"
#include "bloat/trace/frame/link.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// One packet, from its link header to the protocol in its payload, but not into a tunnel.
struct PacketLayers {
  explicit PacketLayers(InnerPacket packet);
  PacketLayers(const PacketLayers&) = delete;  // `payload` points to `ip`.
  PacketLayers& operator=(const PacketLayers&) = delete;

  /// The packet that the payload tunnels, if any.
  [[nodiscard]] std::optional<InnerPacket> inner() const;

  std::optional<EthernetFrame> ethernet;
  std::optional<IpView> ip;
  /// False if a header that the one before it announces is cut or invalid.
  bool has_whole_headers = true;
  Message payload;  ///< What follows the last whole header.
  const Dissector* dissector = nullptr;

 private:
  void find_in_ip();
};

/// The network packet of a frame from which `missing` octets were cut.
InnerPacket network_packet(const LinkFrame& link, std::size_t missing);

}  // namespace bloat::trace
