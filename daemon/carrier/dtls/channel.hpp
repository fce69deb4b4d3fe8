#pragma once

#include <list>

#include "common/net/location.hpp"
#include "daemon/carrier/dtls/handshake.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon::dtls {

/// A session, and where and when the other end has used it.
struct Connection : HandshakeResult {
  Location location;  ///< Where its newest record came from.
  Time established;
  Duration round_trip{};  ///< As its handshake found it.
  std::optional<Time> first_heard = {};
  Time last_heard = long_ago;
  /// When it last stopped being the one to send with.
  Time retired = established;
  /// After an upgrade, the keys that do not send: first the new ones at the server, then the old.
  std::unique_ptr<Session> standby = {};
  std::string upgrade_identity =
      upgrade_key ? identity_of(*upgrade_key, IdentityKind::exported) : "";
  int upgrade_calls = 0;

  /// Adds the keys of a finished upgrade.
  void upgrade(HandshakeResult result);
  [[nodiscard]] Session& session_for(const Record& record) const;
  /// The keys of the latest handshake.
  [[nodiscard]] Session& latest_session() const;
};

/// The sessions with one peer. One of them sends. The others keep receiving for a while, so that a
/// change loses nothing, even if the two ends finish several handshakes in different orders.
class Channel {
 public:
  struct Opened : Session::Opened {
    Connection* connection = nullptr;  ///< The one that read the record, unless it has ended.
  };

  /// The one to send with, if any.
  [[nodiscard]] Connection* current() const { return current_; }
  /// Like current(), but during a renewal it is the previous one until the peer can read the new.
  [[nodiscard]] const Connection* for_packets(Time now) const;
  /// The one whose upgrade key has this name, if any.
  [[nodiscard]] Connection* awaiting_upgrade(std::string_view identity);

  /// Makes `connection` the one to send with.
  Connection& adopt(Connection connection, Time now);
  /// Only reads what comes on `connection`.
  Connection& add_receive_only(Connection connection);

  Opened open(const Record& record, const Location& from, MutableBytes space, Time now);
  /// Whether `record`, from an unexpected address, is worth the cost of open().
  [[nodiscard]] bool is_in_roaming_window(const Record& record) const;

  /// For a connection that has just been heard: whether that shows a second site with this key.
  [[nodiscard]] bool shows_second_site(const Connection& heard, Time now);

  void forget_old_sessions(Time now);

 private:
  [[nodiscard]] bool may_be_second_site(const Connection& connection) const;

  /// The one that was heard last comes first.
  std::list<Connection> connections_;
  Connection* current_ = nullptr;
  /// Whether a replaced session was heard at another address during the current session, and
  /// during the one before it.
  bool overlaps_ = false;
  bool overlapped_ = false;
};

}  // namespace bloat::daemon::dtls
