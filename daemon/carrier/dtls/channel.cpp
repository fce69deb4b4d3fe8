#include "daemon/carrier/dtls/channel.hpp"

#include <utility>

namespace bloat::daemon::dtls {
namespace {

using namespace std::chrono_literals;

/// Eight paths may be tried at once, while an older session is still in use.
constexpr std::size_t max_connections = 9;
constexpr auto old_session_grace = 10s;
/// A site that another has displaced may be idle, and so may take long to show that it still runs.
constexpr auto displaced_session_grace = 5min;
/// By how much a record on an old path may trail one on a new path.
constexpr auto path_skew = 1s;

/// How many records a peer may have sent into the void while it moved.
constexpr std::uint64_t roaming_window = 1 << 22;

}  // namespace

void Channel::adopt(Connection connection, Time now) {
  if (current_ != nullptr) current_->retired = now;
  current_ = nullptr;
  keep_as_spare(std::move(connection));
  current_ = &connections_.back();
  overlapped_ = std::exchange(overlaps_, false);
}

void Channel::keep_as_spare(Connection connection) {
  if (connections_.size() == max_connections) {
    connections_.erase(std::ranges::min_element(connections_, {}, [this](const Connection& old) {
      return &old == current_ ? Time::max() : std::max(old.retired, old.last_heard);
    }));
  }
  connections_.push_back(std::move(connection));
}

Channel::Opened Channel::open(const Record& record, const Location& from, MutableBytes space,
                              Time now) {
  using enum Session::Verdict;
  Opened refusal;
  for (auto connection = connections_.begin(); connection != connections_.end(); ++connection) {
    const Session::Opened opened = connection->session->open(record, space);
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
    // Only the newest record moves a peer: an older one may have been held back and sent from afar.
    if (opened.newest) connection->location = from;
    if (opened.verdict == data) {
      if (!connection->first_heard) {
        connection->first_heard = now;
        connection->last_flight.clear();
      }
      connection->last_heard = now;
      connections_.splice(connections_.begin(), connections_, connection);
    }
    return {opened, &*connection};
  }
  return refusal;
}

bool Channel::might_continue_with(const Record& record) const {
  return std::ranges::any_of(connections_, [&](const Connection& connection) {
    const std::uint64_t expected = connection.session->peers_records();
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
