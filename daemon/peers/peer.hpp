#pragma once

#include <variant>
#include <vector>

#include "bloat/codec/encoder.hpp"
#include "common/config/settings.hpp"
#include "daemon/control/status.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// An Endpoint that needs no resolving: a place where a carrier can send.
using Location = std::variant<MacAddress, SocketAddress>;

inline Endpoint as_endpoint(const Location& location) {
  return std::visit([](const auto& place) { return Endpoint(place); }, location);
}
inline std::string to_string(const Location& location) { return to_string(as_endpoint(location)); }

/// Never used twice, so whoever holds one learns from Peers::find() that its peer has gone.
enum class PeerId : std::uint64_t { none = 0 };

struct Peer {
  PeerId id{};
  PeerSettings settings;
  /// Where its endpoint says that it may be. A name can give several.
  std::vector<Location> addresses;
  /// Where its datagrams go now. With a key, that is wherever it last spoke from.
  std::optional<Location> location;

  FragmentCounter fragments;
  Traffic received;
  Traffic sent;

  Time last_heard = long_ago;
  Time last_sent = long_ago;
  Time last_notice = long_ago;  ///< When we last sent it one.
  Time last_lookup = long_ago;
  std::optional<Time> unanswered_since;
  bool lookup_failed = false;
  Spell wrong_mode;
  RateLimit replies{50, 8};  ///< Of the notices that it can draw from us.

  void note_heard(Time now) {
    last_heard = now;
    unanswered_since.reset();
  }
  void note_sent(Time now) {
    last_sent = now;
    if (!unanswered_since) unanswered_since = now;
  }

  /// Its endpoint, if that is a name.
  [[nodiscard]] const HostName* host_name() const {
    return settings.endpoint ? std::get_if<HostName>(&*settings.endpoint) : nullptr;
  }
};

}  // namespace bloat::daemon
