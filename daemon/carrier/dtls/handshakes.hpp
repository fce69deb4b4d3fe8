#pragma once

#include <map>

#include "bloat/base/token_bucket.hpp"
#include "daemon/carrier/dtls/handshake.hpp"
#include "daemon/peers/peer.hpp"

namespace bloat::daemon::dtls {

/// How `peer` names its key, and expects it to be named.
inline IdentityKind identity_kind_of(const Peer& peer) {
  return peer.introduced ? IdentityKind::introduced : IdentityKind::configured;
}

/// The handshakes that are under way, one at most with each location. Either side may call, and
/// both may at once. Only a client repeats its flight by the clock; a server does when asked again.
class Handshakes {
 public:
  /// The peer that is calling, and the key to try. Without a key the call is refused.
  struct Caller {
    PeerId peer{};
    std::optional<Key> key = {};
  };
  using Identify = std::function<Caller(std::string_view identity, const Location& from)>;

  /// What a record has led to.
  struct Step {
    enum class Outcome : std::uint8_t { none, stray, too_many, established, wrong_key, failed };

    Outcome outcome = Outcome::none;
    // The rest is for a handshake that has ended.
    PeerId peer{};
    bool introduced = false;
    bool upgrade = false;
    std::string_view failure = {};
    HandshakeResult result = {};
    Duration round_trip{};  ///< The shortest wait for a flight. A loss makes it too long.
  };

  /// A handshake that we began, for a new session.
  struct Call {
    PeerId peer{};
    Location to;
    bool answered = false;
  };

  /// Every record to be sent is added to `out`, for the location that the call was about.
  Handshakes(Context context, Identify identify, DatagramBatch& out);

  [[nodiscard]] bool under_way(const Location& with) const { return pending_.contains(with); }
  /// Like under_way(), but an upgrade does not count: it gives way to any other handshake.
  [[nodiscard]] bool is_making_session(const Location& with) const;
  [[nodiscard]] bool is_answered(PeerId peer) const;
  void call(PeerId peer, const Key& key, IdentityKind kind, const Location& to, Time now);
  void cancel_calls(const std::function<bool(const Call&)>& is_unwanted);
  /// `expected` says that a peer is known to be at `from`.
  Step take(const Record& record, const Location& from, bool expected, Time now);

  /// Gives up what has taken too long, and repeats flights, calling `send` after each.
  void tick(Time now, const std::function<void(const Location&)>& send);

 private:
  struct Pending {
    std::unique_ptr<Handshake> handshake;
    PeerId peer{};
    Location location;  ///< As the newest record gave it, with the address to answer from.
    Time flight_began;
    Time flight_sent = flight_began;
    bool answered = false;
    std::size_t records = 0;
    Duration round_trip = Duration::max();

    [[nodiscard]] bool is_call() const {
      return handshake->is_client() && !handshake->is_upgrade();
    }
  };
  /// Bounds the work that callers can cause, on the packet thread, before they have shown a key.
  struct RateLimits {
    TokenBucket hellos{2000, std::chrono::seconds(1), 1000};
    TokenBucket key_exchanges{200, std::chrono::seconds(1), 128};
  };
  using Entry = std::map<Location, Pending>::iterator;

  Step take_hello(const Record& hello, const HelloRandom& random, const Location& from,
                  RateLimits& limits, Time now);
  [[nodiscard]] Handshake::Cookies cookies_for(const Location& caller, Time now) const;
  [[nodiscard]] bool prefers_own_call(const HelloRandom& theirs, const Location& from) const;
  void note_answer(Pending& pending);
  void make_room_for_caller();
  Step conclude(Entry entry, Handshake::Progress progress);

  Context context_;
  Identify identify_;
  DatagramBatch& out_;
  std::unique_ptr<Handshake> listener_;
  std::map<Location, Pending> pending_;
  RateLimits for_peers_;
  RateLimits for_strangers_;
};

}  // namespace bloat::daemon::dtls
