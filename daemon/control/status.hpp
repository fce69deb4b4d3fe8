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

/// What `--repair` does for the frames to a peer.
struct RepairSentStatus {
  std::string_view
      parity;  ///< "testing" at first, "off" on a clean link, "on", or "paused" for congestion.
  double loss = 0;  ///< Before repair, as the peer reports it.
  std::uint64_t parity_frames = 0;
};

/// The same for the frames from a peer.
struct RepairReceivedStatus {
  double loss = 0;  ///< Before repair.
  std::uint64_t repaired = 0;
  std::uint64_t lost = 0;  ///< For good.
};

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
  std::optional<std::size_t> max_datagram;
  std::string_view path = "direct";
  std::optional<std::string_view> handshake;  ///< Why it has no session, where that is known.
  std::string_view sending = "xml";           ///< What it is sent now: a framing, or "dense".
  std::optional<RepairSentStatus> repair_sent;
  std::optional<RepairReceivedStatus> repair_received;
  std::uint64_t dropped = 0;         ///< Packets for it, and packets and datagrams from it.
  std::optional<double> paced_rate;  ///< Octets a second, while a slow link's queue is kept short.
  std::vector<Prefix> learned_ips;   ///< The networks of other sites, as it has named them.
};

/// A host that a switch has learned.
struct StationStatus {
  MacAddress mac;
  std::uint16_t vlan = 0;
  std::string peer;
  std::chrono::seconds age{0};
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
  int pid = 0;
  std::string config_path;  ///< Empty if it has no file.
  std::vector<StationStatus> stations;
};

}  // namespace bloat::daemon
