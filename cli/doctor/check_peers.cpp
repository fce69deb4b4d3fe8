#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "cli/command.hpp"
#include "cli/doctor/diagnoses.hpp"
#include "cli/doctor/probes.hpp"
#include "cli/setup/address_plan.hpp"
#include "cli/status/rate_table.hpp"

namespace bloat::cli {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t max_probed_peers = 8;
/// Longer than a site takes to give up on UDP and connect by WebSocket.
constexpr auto answer_timeout = 7s;

/// An address that is routed to the peer, and is most likely its own.
std::optional<IpAddress> inner_address(const Setup& setup, const PeerSnapshot& peer) {
  const std::vector<Prefix>& ours = setup.daemon->status.addresses;
  const Section* section = setup.section_of(peer.name);
  std::vector<Prefix> theirs = peer.allowed_ips;
  if (section != nullptr && theirs.empty()) theirs = listed_in(*section, "site-address");
  std::ranges::stable_sort(theirs, std::greater(), &Prefix::length);
  if (theirs.empty() && setup.daemon->status.peers.size() == 1) theirs = ours;
  for (const Prefix& network : theirs) {
    for (const Prefix& own : ours) {
      if (!overlap(own, network)) continue;
      return free_address(network.length > own.length ? network : own, {host_prefix(own.address)});
    }
  }
  return std::nullopt;
}

/// Whether we call this peer. One that calls us is switched off whenever its owner likes.
bool is_called(const Setup& setup, const PeerSnapshot& peer) {
  if (setup.config.peers.empty()) return peer.name == "default" && !peer.endpoint.empty();
  const Section* section = setup.section_of(peer.name);
  return section != nullptr && section->find("endpoint") != nullptr;
}

bool is_connected(const PeerSnapshot& peer) {
  return peer.session != "connecting" && peer.last_heard_seconds;
}

std::vector<ProbedPeer> choose_peers(const Setup& setup) {
  std::vector<ProbedPeer> probed;
  for (const PeerSnapshot& peer : setup.daemon->status.peers) {
    const bool called = is_called(setup, peer);
    if (!called && !is_connected(peer)) continue;
    probed.push_back({.status = peer, .inner = inner_address(setup, peer), .is_called = called});
  }
  std::ranges::stable_sort(probed, std::greater(), &ProbedPeer::is_called);
  probed.resize(std::min(probed.size(), max_probed_peers));
  return probed;
}

/// A ping that the peer's host ignores still makes our daemon ask whether the peer is there.
void probe_peers(const StatusListener& daemon, std::vector<ProbedPeer>& probed) {
  const auto start = std::chrono::steady_clock::now();
  const auto is_settled = [](const ProbedPeer& peer) {
    return peer.answers || peer.status.handshake == "wrong_key";
  };
  for (std::chrono::duration<double> spent{}; spent < answer_timeout;) {
    for (ProbedPeer& peer : probed) {
      if (is_settled(peer) || !peer.inner) continue;
      peer.answers_ping = answers_ping({*peer.inner}, small_ping_size, 1);
    }
    const Snapshot now = must(take_snapshot(daemon));
    spent = std::chrono::steady_clock::now() - start;
    for (ProbedPeer& peer : probed) {
      if (const PeerSnapshot* status = now.find_peer(peer.status.name)) peer.status = *status;
      // With no address to ping, the daemon's word is all that we have.
      const bool is_heard = !peer.inner || peer.answers_ping ||
                            peer.status.last_heard_seconds.value_or(0) < spent.count();
      peer.answers = is_connected(peer.status) && is_heard;
    }
    const auto is_awaited = [&](const ProbedPeer& peer) {
      return peer.is_called && !is_settled(peer);
    };
    if (std::ranges::none_of(probed, is_awaited)) return;
    std::this_thread::sleep_for(100ms);
  }
}

std::string peers_in_words(const Snapshot& status, const std::vector<ProbedPeer>& probed) {
  if (status.peers.empty()) return "it has no peers yet";
  if (!probed.empty() && std::ranges::count_if(probed, &ProbedPeer::is_called) == 1) {
    const PeerSnapshot& peer = probed.front().status;
    const auto round_trip = peer.round_trip_seconds;
    return fmt::format("{} answers{}", peer.name,
                       round_trip ? " in " + milliseconds_in_words(*round_trip) : "");
  }
  return fmt::format("{} of {} connected", std::ranges::count_if(status.peers, is_connected),
                     counted(status.peers.size(), "peer"));
}

}  // namespace

std::string check_peers(const Setup& setup, Findings& findings) {
  std::vector<ProbedPeer> probed = choose_peers(setup);
  probe_peers(setup.daemon->listener, probed);
  for (const ProbedPeer& peer : probed) {
    if (peer.answers) {
      diagnose_path(setup, peer, findings);
    } else if (peer.is_called) {
      findings.push_back(diagnose_silence(setup, peer));
    }
  }
  if (std::ranges::none_of(probed, &ProbedPeer::is_called)) diagnose_callers(setup, findings);
  return peers_in_words(setup.daemon->status, probed);
}

}  // namespace bloat::cli
