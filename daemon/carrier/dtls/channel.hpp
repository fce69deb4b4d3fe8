#pragma once

#include "daemon/carrier/dtls/session.hpp"
#include "daemon/peers/peer.hpp"

namespace bloat::daemon::dtls {

/// The sessions with one peer. A new one takes over only when its handshake is complete, and the
/// old one reads on for a while, so a change loses nothing.
class Channel {
 public:
  explicit Channel(const Key& key) : identity_(identity_of(key)) {}

  [[nodiscard]] const std::string& identity() const { return identity_; }
  /// The one to send with, if any.
  [[nodiscard]] Session* session() const { return current_.get(); }

  void adopt(std::unique_ptr<Session> session, Time now);
  Session::Opened open(const Record& record, MutableBytes space, Time now);
  /// Whether `record`, from an unexpected place, is worth the cost of open().
  [[nodiscard]] bool might_continue_with(const Record& record) const;

  // For a peer that has an endpoint, given how long it has been silent:
  /// Whether to ask it now for a sign of life.
  [[nodiscard]] bool probe_due(Duration silence, Time now);
  /// If it is time for a new handshake: the number of this attempt.
  [[nodiscard]] std::optional<std::size_t> call_due(Duration silence, Time now);

  void forget_old_session(Time now);

  /// Where its session last was, for a farewell after the peer has gone from the settings.
  Location location;

 private:
  std::string identity_;
  std::unique_ptr<Session> current_;
  std::unique_ptr<Session> previous_;
  Time established_ = long_ago;
  Time previous_used_ = long_ago;
  Time last_probe_ = long_ago;
  Time last_call_ = long_ago;
  std::size_t calls_ = 0;
};

}  // namespace bloat::daemon::dtls
