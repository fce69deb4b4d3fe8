#include "daemon/carrier/dtls/channel.hpp"

#include <utility>

#include "daemon/carrier/dtls/upgrade.hpp"

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

/// Eight paths may be tried at once, while an older session is still in use.
constexpr std::size_t max_connections = 9;
constexpr auto old_session_grace = 10s;
/// For a session that one from another address has replaced. If its site is still running but
/// idle, it takes a while to be heard again.
constexpr auto displaced_session_grace = 5min;
/// How much later a record may arrive on an old path than one sent after it on a new path.
constexpr auto path_skew = 1s;
/// How long a renewed session waits for the client's first record. It covers two lost flights.
constexpr auto renewal_confirmation_time = 1500ms;

/// How many of a peer's records may have been lost while it moved.
constexpr std::uint64_t roaming_window = 1 << 22;

}  // namespace

void Connection::upgrade(HandshakeResult result) {
  standby = std::move(result.session);
  if (we_called) std::swap(session, standby);
  last_flight = std::move(result.last_flight);
  upgrade_key.reset();
}

Session& Connection::session_for(const Record& record) const {
  const bool needs_new_keys = record.sequence >= upgraded_sequence;
  const bool sends_with_new_keys = session->first_sequence() == upgraded_sequence;
  return standby && needs_new_keys != sends_with_new_keys ? *standby : *session;
}

Session& Connection::latest_session() const { return session_for({.sequence = max_sequence}); }

/// A server's handshake is complete before the client's, whose last flight may even be lost.
const Connection* Channel::for_packets(Time now) const {
  if (current_ == nullptr || current_->we_called || current_->first_heard ||
      now - current_->established >= renewal_confirmation_time) {
    return current_;
  }
  const auto previous = std::ranges::find_if(connections_, [this](const Connection& old) {
    return &old != current_ && old.first_heard && old.retired == current_->established &&
           old.location == current_->location;
  });
  return previous != connections_.end() ? &*previous : current_;
}

Connection* Channel::awaiting_upgrade(std::string_view identity) {
  const auto found = std::ranges::find_if(connections_, [identity](const Connection& connection) {
    return connection.upgrade_key && connection.upgrade_identity == identity;
  });
  return found != connections_.end() ? &*found : nullptr;
}

Connection& Channel::adopt(Connection connection, Time now) {
  if (current_ != nullptr) current_->retired = now;
  current_ = nullptr;
  current_ = &add_receive_only(std::move(connection));
  overlapped_ = std::exchange(overlaps_, false);
  return *current_;
}

Connection& Channel::add_receive_only(Connection connection) {
  if (connections_.size() == max_connections) {
    connections_.erase(std::ranges::min_element(connections_, {}, [this](const Connection& old) {
      return &old == current_ ? Time::max() : std::max(old.retired, old.last_heard);
    }));
  }
  return connections_.emplace_back(std::move(connection));
}

Channel::Opened Channel::open(const Record& record, const Location& from, MutableBytes space,
                              Time now) {
  using enum Session::Verdict;
  Opened refusal;
  for (auto connection = connections_.begin(); connection != connections_.end(); ++connection) {
    Session& session = connection->session_for(record);
    Session::Opened opened = session.open(record, space);
    const bool is_current = &*connection == current_;
    if (!opened.genuine()) {
      if (is_current) refusal.verdict = opened.verdict;
      continue;
    }
    if (opened.verdict == closed) {
      if (is_current) current_ = nullptr;
      connections_.erase(connection);
      return {opened};
    }
    if (&session == connection->standby.get()) {
      if (&session != &connection->latest_session()) {
        opened.newest = false;
      } else if (opened.verdict == data) {
        std::swap(connection->session, connection->standby);
      }
    }
    // Only the newest record moves a peer, since anybody could have delayed an older one.
    if (opened.newest) connection->location = from;
    if (opened.verdict == data) {
      if (!connection->first_heard) connection->first_heard = now;
      connection->last_heard = now;
      connections_.splice(connections_.begin(), connections_, connection);
    }
    return {opened, &*connection};
  }
  return refusal;
}

bool Channel::is_in_roaming_window(const Record& record) const {
  return std::ranges::any_of(connections_, [&](const Connection& connection) {
    const std::uint64_t expected = connection.session_for(record).expected_sequence();
    return record.sequence >= expected && record.sequence - expected < roaming_window;
  });
}

bool Channel::may_be_second_site(const Connection& connection) const {
  return current_ != nullptr && !current_->we_called && connection.location != current_->location;
}

/// A site that restarts or roams never goes back to its old session once it has used the new one.
/// It does stay with the old one while our last flight is lost, so until the new one has been used
/// it takes two such overlaps in a row.
bool Channel::shows_second_site(const Connection& heard, Time now) {
  if (!may_be_second_site(heard) || now - current_->established < path_skew) return false;
  // Calls in both directions that cross on two paths can leave each end with another session.
  if (heard.we_called && current_->established - heard.established < old_session_grace) {
    return false;
  }
  overlaps_ = true;
  return overlapped_ || now - current_->first_heard.value_or(now) >= path_skew;
}

void Channel::forget_old_sessions(Time now) {
  connections_.remove_if([&](const Connection& old) {
    if (&old == current_) return false;
    // The peer may have chosen this one to send with, if it has used no other since.
    if (current_ != nullptr && old.last_heard > std::max(current_->last_heard, old.retired)) {
      return false;
    }
    const Duration grace = may_be_second_site(old) ? displaced_session_grace : old_session_grace;
    return now - std::max(old.retired, old.last_heard) > grace;
  });
}

}  // namespace bloat::daemon::dtls
