#pragma once

#include <map>

#include "daemon/mesh/messages.hpp"
#include "daemon/signals/signalling.hpp"
#include "daemon/system/aging_table.hpp"

namespace bloat::daemon {

/// The hub's part in direct paths. It keeps the roster of each site that trusts it up to date, and
/// gives two sites that have both asked for it a fresh key and each other's addresses.
class Introducer {
 public:
  Introducer(Peers& peers, Signalling& signalling) : peers_(peers), signalling_(signalling) {}

  void take(Peer& peer, const Notice& notice, Time now);
  /// For a frame that has been switched from one site to another.
  void note_switched(Peer& from, const Peer& to, const Station& destination, Time now);
  void tick(Time now);

 private:
  /// How far the roster has got at one site.
  struct Delivery {
    std::uint32_t place = 0;  // The site's own, in the roster.
    std::optional<std::uint32_t> held;
    Time session = long_ago;
    Time next_try = long_ago;
    int tries = 0;
    TokenBucket requests{20, std::chrono::seconds(1), 100};
  };

  /// Two sites, of which at least one has asked for the other.
  struct Meeting {
    Time began;
    std::optional<Key> key;
    std::map<PeerId, std::vector<SocketAddress>> local_addresses;
  };

  void update_roster();
  void send_piece(Peer& site, Delivery& delivery, Time now);
  void take_request(Peer& from, PathRequest request, Time now);
  void introduce(Peer& to, const Peer& other, const Meeting& meeting, Time now);

  Peers& peers_;
  Signalling& signalling_;
  Buffer roster_;
  std::uint32_t version_ = 0;
  std::optional<std::uint64_t> known_networks_;
  PeerTable<Delivery> deliveries_;
  std::map<std::pair<PeerId, PeerId>, Meeting> meetings_;
  AgingTable<std::size_t, bool> recent_hints_{1024, std::chrono::milliseconds(250)};
};

}  // namespace bloat::daemon
