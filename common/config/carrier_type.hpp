// What the configuration needs to know about a carrier.
#pragma once

#include <span>
#include <string_view>

#include "common/net/endpoint.hpp"

namespace bloat {

struct Entry;
struct FixedSettings;

struct CarrierType {
  std::string_view name;
  /// It runs on the one Ethernet device that `link` names, and can find its peers there. Otherwise
  /// it is a gateway, which crosses routed networks to configured peers.
  bool on_link = false;
  bool takes_keys = false;

  /// Reads `peer` or `endpoint`. Throws ConfigError.
  Endpoint (*read_endpoint)(const Entry& entry, const FixedSettings& fixed) = nullptr;
  /// Reads `listen`, for a gateway. Throws ConfigError.
  SocketAddress (*read_listen)(const Entry& entry) = nullptr;
};

/// The carriers that a configuration may name. The first is the default.
using CarrierTypes = std::span<const CarrierType* const>;

Endpoint read_udp_endpoint(const Entry& entry, const FixedSettings& fixed);
SocketAddress read_udp_listen(const Entry& entry);

/// The udp carrier is described here because the tool writes and reads configurations for it.
inline constexpr CarrierType udp_carrier_type{.name = "udp",
                                              .takes_keys = true,
                                              .read_endpoint = read_udp_endpoint,
                                              .read_listen = read_udp_listen};

}  // namespace bloat
