// What a running daemon says about itself. It holds no keys.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "common/config/settings.hpp"
#include "daemon/control/drops.hpp"

namespace bloat::daemon {

/// Traffic in one direction.
struct Traffic {
  std::uint64_t packets = 0;  ///< As the inner network sees them: after splitting, before merging.
  std::uint64_t octets = 0;
  std::uint64_t datagrams = 0;    ///< What carried those packets,
  std::uint64_t wire_octets = 0;  ///< without the carrier's own headers.
};

enum class Session : std::uint8_t { clear, connecting, established };

constexpr std::string_view to_string(Session session) {
  constexpr std::array<std::string_view, 3> names{"clear", "connecting", "established"};
  return names[static_cast<std::size_t>(session)];
}

struct PeerStatus {
  std::string name;                  ///< Unique. A learned peer is named by its MAC.
  std::optional<Endpoint> endpoint;  ///< Where it is now.
  std::vector<Prefix> allowed_ips;
  Framing framing = Framing::xml;
  Session session = Session::clear;
  std::optional<std::chrono::milliseconds> last_heard;  ///< How long ago.
  Traffic received;
  Traffic sent;
};

struct Status {
  FixedSettings settings;
  Framing framing = Framing::xml;
  std::string vector_kernel;
  std::vector<std::string> offloads;  ///< Those in use now, such as "tso" and "udp-gro".
  std::size_t max_datagram = 0;       ///< On a gateway, the smallest among its peers.
  std::chrono::seconds uptime{0};
  std::uint64_t reloads = 0;
  std::uint64_t failed_reloads = 0;
  std::uint64_t trace_records = 0;
  std::uint64_t trace_records_lost = 0;
  Traffic received;  ///< With floods, and with peers that have gone.
  Traffic sent;
  DropCounters drops;
  std::vector<PeerStatus> peers;
};

}  // namespace bloat::daemon
