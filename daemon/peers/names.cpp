#include "daemon/peers/names.hpp"

#include <utility>

#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr auto silence_before_question = 2s;
constexpr auto question_interval = 450ms;
constexpr auto silence_before_lookup = 3s;
constexpr auto lookup_interval = 2s;

void try_next_address(Peers& peers, Peer& peer) {
  const auto current = std::ranges::find(peer.addresses, peer.location);
  if (current == peer.addresses.end()) return;
  peers.move(peer, current + 1 == peer.addresses.end() ? peer.addresses.front() : *(current + 1));
}

}  // namespace

// With a key, DTLS asks for signs of life and tries the addresses itself.

bool needs_question(const Peer& peer, Time now) {
  return peer.host_name() != nullptr && !peer.settings.key &&
         now - peer.last_heard >= silence_before_question &&
         now - peer.last_notice >= question_interval;
}

std::set<HostName> overdue_names(Peers& peers, Time now) {
  std::set<HostName> names;
  for (Peer* peer : peers.all()) {
    if (peer->host_name() == nullptr || now - peer->last_heard < silence_before_lookup ||
        now - peer->last_lookup < lookup_interval) {
      continue;
    }
    peer->last_lookup = now;
    names.insert(*peer->host_name());
    if (!peer->settings.key) try_next_address(peers, *peer);
  }
  return names;
}

void apply_lookup(Peers& peers, const HostName& host,
                  const Result<std::vector<SocketAddress>>& answer) {
  for (Peer* peer : peers.all()) {
    if (peer->host_name() == nullptr || *peer->host_name() != host) continue;
    const bool failed_before = std::exchange(peer->lookup_failed, !answer);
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
