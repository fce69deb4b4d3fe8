// From what a peer did when it was tried to the likely cause. The set-up has a running daemon.
#pragma once

#include "cli/doctor/setup.hpp"

namespace bloat::cli {

struct TriedPeer {
  PeerSnapshot status;
  std::optional<IpAddress> inner;  ///< Where we ping it through the tunnel.
  bool is_called = false;          ///< Its endpoint is configured.
  bool answers = false;            ///< Its daemon does.
  bool answers_ping = false;
};

/// For a peer that we call, and that does not answer.
Finding diagnose_silence(const Setup& setup, const TriedPeer& peer);

/// For a peer that answers: blocked UDP, the path's MTU, and loss.
void diagnose_path(const Setup& setup, const TriedPeer& peer, Findings& findings);

/// For a hub: those who call it and are turned away.
void diagnose_callers(const Setup& setup, Findings& findings);

}  // namespace bloat::cli
