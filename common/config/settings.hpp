// What bloatd was told to do. Settings that come from a Loader are valid as a whole, and every
// default is filled in.
#pragma once

#include <bitset>
#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "bloat/codec/types.hpp"
#include "common/config/carrier_type.hpp"
#include "common/config/key.hpp"
#include "common/config/log_level.hpp"
#include "common/net/url.hpp"

namespace bloat {

enum class Mode : std::uint8_t { tun, tap };

std::string_view to_string(Mode mode);
constexpr Layer layer_of(Mode mode) { return mode == Mode::tap ? Layer::ethernet : Layer::ip; }

/// The value of `framing`.
struct FramingPolicy {
  FramingPolicy(Framing fixed = Framing::xml) : usual(fixed) {}
  /// XML while traffic is light, and dense frames while it is heavy.
  static FramingPolicy automatic();

  Framing usual;
  bool dense_when_heavy = false;

  bool operator==(const FramingPolicy&) const = default;
};

std::string_view to_string(const FramingPolicy& framing);

/// VLANs by their number. Untagged frames, and those with only a priority, are in VLAN 0.
using VlanSet = std::bitset<4096>;

/// Settings that only a restart changes.
struct FixedSettings {
  const CarrierType* carrier = &udp_carrier_type;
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
  bool relay = false;  ///< Pass packets from one peer on to another.
  std::string port;    ///< An Ethernet device that is wired to the peer in place of a TAP device.
  bool link_state = true;  ///< With `port`: a loss of carrier crosses the tunnel.
  /// Where peers may connect by WebSocket. Only with keys.
  std::optional<SocketAddress> listen_tcp;

  bool operator==(const FixedSettings&) const = default;
};

/// How a peer is reached where UDP is blocked.
struct WebSocketSettings {
  std::optional<Url> url;    ///< If it is absent, the peer's endpoint is tried over TCP.
  std::optional<Url> proxy;  ///< If it is absent, the environment may name one.
  std::string ca_file;       ///< Empty for the system's authorities.

  bool operator==(const WebSocketSettings&) const = default;
};

struct PeerSettings {
  std::string name;  ///< Unique, and safe to show. The peer of --peer is "default".
  /// Only a keyed peer can have none, and then no other peer has its key.
  std::optional<Endpoint> endpoint;
  /// The peer of --peer, or of --key-file alone: it is the only one, gets every packet, may send
  /// anything and adds no routes.
  bool lone = false;
  std::vector<Prefix> allowed_ips;  ///< Networks; no two peers share one. May be empty on TAP.
  std::optional<Key> key;
  /// 0 for none. If it is absent, a keyed peer with an endpoint is probed after 25 s of silence.
  std::optional<std::chrono::seconds> keepalive;
  FramingPolicy framing;  ///< Its own, or else the general one.
  bool repair = false;
  std::optional<VlanSet> vlans;  ///< Absent for all.
  /// It may introduce other sites to us, and tell us the networks behind them.
  bool introducer = false;
  std::optional<WebSocketSettings> websocket;
  /// Its own addresses on a TAP link, through which the networks of allowed_ips are routed.
  std::vector<IpAddress> addresses;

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
  std::vector<PeerSettings> peers;  ///< On a link, none means that they are learned.
  std::vector<Route> routes;        ///< Those of --route; allowed-ips add theirs.
  FramingPolicy framing;
  std::optional<TraceSettings> trace;
  LogLevel log_level = LogLevel::info;
  bool repair = false;  ///< Like `framing`, for peers that have no settings of their own.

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
