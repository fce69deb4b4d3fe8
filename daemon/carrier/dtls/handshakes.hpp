#pragma once

#include <map>

#include "bloat/base/token_bucket.hpp"
#include "daemon/carrier/dtls/session.hpp"
#include "daemon/counters/drops.hpp"
#include "daemon/peers/peer.hpp"

namespace bloat::daemon::dtls {

/// The handshakes that are under way, one at most with each location. Either side may call, and
/// both may at once.
class Handshakes {
 public:
  /// Which peer is calling, if any.
  using Identify = std::function<const Peer*(std::string_view identity, const Location& from)>;

  struct Step {
    std::optional<Drop> refusal;
    PeerId peer{};                     ///< Once the handshake is complete: with whom,
    std::unique_ptr<Session> session;  ///< and what it made.
  };

  /// Every record to be sent is added to `out`, for the location that the call was about.
  Handshakes(Context context, Identify identify, DatagramBatch& out);

  [[nodiscard]] bool under_way(const Location& with) const { return pending_.contains(with); }
  void call(PeerId peer, const Key& key, const Location& to, Time now);
  /// `expected` says that a peer is known to be at `from`.
  Step take(const Record& record, const Location& from, bool expected, Time now);

  /// Gives up what has taken too long, and repeats flights, calling `send` after each.
  void tick(Time now, const std::function<void(const Location&)>& send);

 private:
  struct Pending {
    std::unique_ptr<Session> session;
    PeerId peer{};
    Time started;
    bool answered = false;
    std::size_t records = 0;
  };
  /// What callers can make us do, on the packet thread, before they have shown a key.
  struct Allowance {
    TokenBucket hellos{2000, std::chrono::seconds(1), 1000};
    TokenBucket key_exchanges{200, std::chrono::seconds(1), 128};
  };
  using Entry = std::map<Location, Pending>::iterator;

  Step take_hello(const Record& hello, const HelloRandom& random, const Location& from,
                  Allowance& allowance, Time now);
  [[nodiscard]] bool prefers_own_call(const HelloRandom& theirs, const Location& from) const;
  void make_room_for_caller();
  Step conclude(Entry entry, Session::Progress progress);

  Context context_;
  Identify identify_;
  DatagramBatch& out_;
  std::unique_ptr<Session> listener_;
  std::map<Location, Pending> pending_;
  Allowance for_peers_;
  Allowance for_strangers_;
};

}  // namespace bloat::daemon::dtls
