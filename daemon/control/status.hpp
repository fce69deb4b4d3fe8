// What a running daemon says about itself. It holds no keys.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "common/config/settings.hpp"
#include "daemon/carrier/carrier.hpp"
#include "daemon/counters/drops.hpp"
#include "daemon/counters/traffic.hpp"

namespace bloat::daemon {

struct PeerStatus {
  std::string name;                  ///< Unique. A learned peer is named by its MAC.
  std::optional<Endpoint> endpoint;  ///< Where it is now.
  std::vector<Prefix> allowed_ips;
  FramingPolicy framing;
  Session session = Session::clear;
  std::optional<std::chrono::milliseconds> last_heard;  ///< How long ago.
  Traffic received;
  Traffic sent;
  std::optional<Duration> round_trip;
  std::optional<double> loss;  ///< The share of its recent datagrams that did not arrive.
};

struct Status {
  FixedSettings settings;
  FramingPolicy framing;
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
