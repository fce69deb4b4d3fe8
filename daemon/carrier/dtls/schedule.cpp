#include "daemon/carrier/dtls/schedule.hpp"

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

/// This keeps a NAT's mapping, which commonly lasts 30 s or more.
constexpr auto idle_probe_interval = 25s;
// Both waits grow with the round trip.
constexpr auto unanswered_before_probe = 1500ms;
constexpr auto unanswered_before_call = 3s;
constexpr auto longest_round_trip = 5s;
constexpr auto probe_interval = 450ms;
constexpr auto call_interval = 2s;
constexpr auto introduced_call_interval = 200ms;
/// Longer than one attempt to connect takes on a slow path.
constexpr auto wrong_key_memory = 15s;

// Fresh keys bound what a stolen one reveals, and keep AES-GCM far from its limits.
constexpr auto session_lifetime = 1h;
constexpr std::uint64_t session_records = 1 << 28;

Duration round_trip_to(const Peer& peer, const Connection& connection) {
  return std::min<Duration>(peer.liveness.round_trip.value_or(connection.round_trip),
                            longest_round_trip);
}

}  // namespace

void Schedule::reset_calls() {
  calls_ = 0;
  last_call_ = wrong_key_ = long_ago;
}

bool Schedule::probe_due(const Peer& peer, const Connection& connection, Time now) {
  const Liveness& liveness = peer.liveness;
  const Duration round_trip = round_trip_to(peer, connection);
  bool due = false;
  if (liveness.unanswered_since) {
    due = liveness.unanswered_for(now) >= unanswered_before_probe + round_trip;
  } else if (!peer.settings.keepalive) {
    // If both ends have an endpoint, the one that was called lets the other's probe come first.
    const Duration delay = connection.we_called ? Duration() : 1s + round_trip;
    due = now - std::min(liveness.last_heard, last_sent_) >= idle_probe_interval + delay;
  }
  if (!due || now - last_probe_ < probe_interval) return false;
  last_probe_ = now;
  return true;
}

Schedule::Need Schedule::need(const Peer& peer, const Connection* connection, Time now) const {
  if (connection == nullptr || peer.liveness.unanswered_for(now) >=
                                   unanswered_before_call + 2 * round_trip_to(peer, *connection)) {
    return Need::session;
  }
  const Session& session = *connection->session;
  const bool is_old =
      now - connection->established >= session_lifetime || session.records() >= session_records;
  // With keepalive = 0, an idle session is renewed only when it is next used.
  const bool in_use = now - std::max(last_sent_, peer.liveness.last_heard) <= idle_probe_interval;
  return is_old && in_use ? Need::renewal : Need::none;
}

std::optional<std::size_t> Schedule::call_due(const Peer& peer, Time now) {
  const Duration interval = peer.introduced ? introduced_call_interval : call_interval;
  if (now - last_call_ < interval) return std::nullopt;
  if (calls_ == 0) first_call_ = now;
  last_call_ = now;
  return calls_++;
}

std::optional<HandshakeTrouble> Schedule::trouble(Time now) const {
  if (now - wrong_key_ < wrong_key_memory) return HandshakeTrouble::wrong_key;
  if (is_calling() && now - first_call_ >= call_interval) return HandshakeTrouble::unanswered;
  return std::nullopt;
}

}  // namespace bloat::daemon::dtls
