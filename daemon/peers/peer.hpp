#pragma once

#include <variant>
#include <vector>

#include "common/config/settings.hpp"
#include "daemon/counters/traffic.hpp"
#include "daemon/peers/abilities.hpp"
#include "daemon/peers/liveness.hpp"

namespace bloat::daemon {

/// Never used twice, so whoever holds one learns from Peers::find() that its peer has gone.
enum class PeerId : std::uint64_t { none = 0 };

struct PeerCounters {
  Traffic received;
  Traffic sent;
  /// Every datagram, also those of notices and those that were refused. They measure the loss.
  std::uint32_t frames_received = 0;
  std::uint32_t frames_sent = 0;
  /// Packets for the peer, and packets and datagrams from it.
  std::uint64_t dropped = 0;
};

/// The state of the lookup of a peer's name.
struct NameLookup {
  Time last = long_ago;
  bool failed = false;
};

/// What all parts of the daemon share about a peer. Each part keeps its own state in a PeerTable.
struct Peer {
  PeerId id{};
  PeerSettings settings;
  /// Where its endpoint says that it may be. A name can give several.
  std::vector<Location> addresses;
  /// Where its datagrams go now. With a key, that is wherever it last spoke from.
  std::optional<Location> location;
  /// They go by WebSocket.
  bool over_stream = false;

  /// It is a direct path to a site that `introducer` has told us of, and is in no configuration.
  bool introduced = false;
  PeerId introducer{};
  /// The networks of other sites, which it has told us of as our introducer.
  std::vector<Route> learned_routes;

  Abilities abilities;
  Liveness liveness;
  PeerCounters counters;
  NameLookup lookup;

  /// Its endpoint, if that is a name.
  [[nodiscard]] const HostName* host_name() const {
    return settings.endpoint ? std::get_if<HostName>(&*settings.endpoint) : nullptr;
  }
};

}  // namespace bloat::daemon
