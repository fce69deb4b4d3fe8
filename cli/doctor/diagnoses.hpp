// Turns the result of probing a peer into its likely cause. These need a running daemon.
#pragma once

#include "cli/doctor/setup.hpp"

namespace bloat::cli {

struct ProbedPeer {
  PeerSnapshot status;
  std::optional<IpAddress> inner;  ///< Where we ping it through the tunnel.
  bool is_called = false;          ///< Its endpoint is configured.
  bool answers = false;            ///< The peer's daemon has been heard.
  bool answers_ping = false;
};

/// For a peer that we call, and that does not answer.
Finding diagnose_silence(const Setup& setup, const ProbedPeer& peer);

/// For a peer that answers: blocked UDP, the path's MTU, and loss.
void diagnose_path(const Setup& setup, const ProbedPeer& peer, Findings& findings);

/// Finds a path that drops large datagrams and sends no ICMP error. A link forms on such a path,
/// and then stalls.
std::optional<Finding> diagnose_path_mtu(const Setup& setup, const ProbedPeer& peer);

/// For a hub: failed handshakes with the sites that call it.
void diagnose_callers(const Setup& setup, Findings& findings);

}  // namespace bloat::cli
