// What bloatd was told to do. Settings that come from a Loader are valid as a whole, and every
// default is filled in.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "bloat/codec/types.hpp"
#include "common/config/key.hpp"
#include "common/config/log_level.hpp"
#include "common/net/endpoint.hpp"

namespace bloat {

enum class CarrierKind : std::uint8_t { ethernet, snap, ipip, udp };
enum class Mode : std::uint8_t { tun, tap };

std::string_view to_string(CarrierKind carrier);
std::string_view to_string(Mode mode);

/// Whether the carrier crosses routed networks, rather than one link.
constexpr bool is_gateway(CarrierKind carrier) {
  return carrier == CarrierKind::ipip || carrier == CarrierKind::udp;
}

/// Settings that only a restart changes.
struct FixedSettings {
  CarrierKind carrier = CarrierKind::ethernet;
  Mode mode = Mode::tun;
  std::string interface = "bloat0";
  unsigned mtu = 1500;
  std::vector<Prefix> addresses;
  std::string bridge;  ///< Empty for none. Only in TAP mode.
  std::string link;    ///< Set on ethernet and snap, empty on gateways.
  /// For gateways. Absent means every address, and on udp the default port. On udp "::" stands for
  /// every address of both families.
  std::optional<SocketAddress> listen;
  std::optional<unsigned> link_mtu;      ///< In place of the link's or the path's own.
  std::optional<unsigned> max_datagram;  ///< A further bound on each datagram.
  bool keyed = false;                    ///< Every peer has a key. Otherwise none has.
  bool strict = false;
  bool verify = true;
  bool offload = true;
  std::string user;  ///< Empty to stay who we are.
  std::optional<SocketAddress> metrics;

  bool operator==(const FixedSettings&) const = default;
};

struct PeerSettings {
  std::string name;  ///< Unique, and safe to show. The peer of --peer is "default".
  /// A MAC on ethernet and snap; IPv4 or a name, with port 0, on ipip; an address or a name, with
  /// its port, on udp. Only a keyed peer can have none, and then no other peer has its key.
  std::optional<Endpoint> endpoint;
  /// The peer of --peer, or of --key-file alone: it is the only one, gets every packet, may send
  /// anything and adds no routes.
  bool lone = false;
  std::vector<Prefix> allowed_ips;  ///< Networks; no two peers share one. May be empty on TAP.
  std::optional<Key> key;
  std::chrono::seconds keepalive{0};  ///< 0 for none.
  Framing framing = Framing::xml;     ///< Its own, or else the general one.

  bool operator==(const PeerSettings&) const = default;
};

struct Route {
  Prefix network;
  std::optional<IpAddress> via;

  auto operator<=>(const Route&) const = default;
};

struct TraceSettings {
  std::string path;                       ///< Its extension picks the format.
  std::uint64_t file_size = 100'000'000;  ///< In octets; then the next file begins.
  unsigned file_count = 5;

  bool operator==(const TraceSettings&) const = default;
};

/// Settings that a reload changes under traffic.
struct ReloadableSettings {
  std::vector<PeerSettings> peers;  ///< Empty only on ethernet and snap, which then learn them.
  std::vector<Route> routes;        ///< Those of --route; allowed-ips add theirs.
  Framing framing = Framing::xml;
  std::optional<TraceSettings> trace;
  LogLevel log_level = LogLevel::info;

  bool operator==(const ReloadableSettings&) const = default;
};

struct Settings {
  FixedSettings fixed;
  ReloadableSettings reloadable;

  bool operator==(const Settings&) const = default;
};

/// The names of the keys that differ.
std::vector<std::string_view> needs_restart(const FixedSettings& running,
                                            const FixedSettings& wanted);

}  // namespace bloat
