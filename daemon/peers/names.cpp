#include "daemon/peers/names.hpp"

#include <algorithm>

#include <utility>

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr auto silence_before_lookup = 3s;
constexpr auto lookup_interval = 2s;

/// A keyed peer may be idle for long, so its silence counts only once it has left us unanswered.
bool seems_gone(const Peer& peer, Time now) {
  const Liveness& liveness = peer.liveness;
  if (!peer.settings.key || liveness.last_heard == long_ago) {
    return liveness.silence(now) >= silence_before_lookup;
  }
  return liveness.unanswered_for(now) >= silence_before_lookup;
}

void try_next_address(Peers& peers, Peer& peer) {
  const auto current = std::ranges::find(peer.addresses, peer.location);
  if (current == peer.addresses.end()) return;
  peers.move(peer, current + 1 == peer.addresses.end() ? peer.addresses.front() : *(current + 1));
}

}  // namespace

std::set<HostName> overdue_names(Peers& peers, Time now) {
  std::set<HostName> names;
  for (Peer* peer : peers.all()) {
    if (peer->host_name() == nullptr || !seems_gone(*peer, now) ||
        now - peer->lookup.last < lookup_interval) {
      continue;
    }
    peer->lookup.last = now;
    names.insert(*peer->host_name());
    // With a key, DTLS tries the addresses itself.
    if (!peer->settings.key) try_next_address(peers, *peer);
  }
  return names;
}

void apply_lookup(Peers& peers, const HostName& host,
                  const Result<std::vector<SocketAddress>>& answer) {
  for (Peer* peer : peers.all()) {
    if (peer->host_name() == nullptr || *peer->host_name() != host) continue;
    const bool failed_before = std::exchange(peer->lookup.failed, !answer);
    if (!answer) {
      if (failed_before) continue;
      log::warning("cannot resolve {}: {}; waiting for it", host.name, answer.error().cause);
      continue;
    }
    const std::optional<Location> before = peer->location;
    peers.set_addresses(*peer, {answer->begin(), answer->end()});
    if (peer->location && peer->location != before) {
      log::info("peer {} is at {}", peer->settings.name, *peer->location);
    }
  }
}

}  // namespace bloat::daemon
