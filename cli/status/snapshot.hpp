// A daemon's status JSON, as far as the tool reasons about it. What an older daemon does not say
// stays empty.
#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "bloat/base/ip_address.hpp"
#include "common/status/discovery.hpp"

namespace bloat::cli {

struct TrafficCount {
  std::uint64_t packets = 0;
  std::uint64_t octets = 0;
};

/// Every text in a snapshot but `config` is safe for a terminal.
struct PeerSnapshot {
  std::string name;
  std::string endpoint;
  std::vector<Prefix> allowed_ips;
  std::vector<Prefix> learned_ips;
  std::string session;
  std::string handshake;  ///< Why there is no session: "unanswered" or "wrong_key".
  std::string path;
  std::optional<double> last_heard_seconds;
  std::optional<double> round_trip_seconds;
  std::optional<double> loss;
  std::optional<std::uint64_t> dropped;
  TrafficCount received;
  TrafficCount sent;
};

struct Snapshot {
  pid_t process = 0;
  std::string config;  ///< The path of its configuration file.
  std::string interface;
  std::string mode;
  std::string carrier;
  std::vector<Prefix> addresses;
  std::size_t mtu = 0;
  TrafficCount received;
  TrafficCount sent;
  std::map<std::string, std::uint64_t> drops;  ///< By reason.
  std::vector<PeerSnapshot> peers;

  [[nodiscard]] const PeerSnapshot* find_peer(std::string_view name) const;
  [[nodiscard]] bool runs_file(const std::string& path) const;
};

/// From each of `daemons` that lets us ask. An Error if none does.
Result<std::vector<Snapshot>> take_snapshots(const std::vector<StatusListener>& daemons);
Result<Snapshot> take_snapshot(const StatusListener& daemon);

struct RunningDaemon {
  StatusListener listener;
  Snapshot status;
};

/// The daemon of this network namespace that runs the file at `path`, if one does and answers us.
std::optional<RunningDaemon> daemon_running(const std::string& path);

}  // namespace bloat::cli
