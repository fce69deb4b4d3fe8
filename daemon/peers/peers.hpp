#pragma once

#include <span>
#include <unordered_map>

#include "daemon/peers/peer.hpp"
#include "daemon/peers/prefix_table.hpp"

namespace bloat::daemon {

/// Everybody that we talk to: those configured and those introduced, or else those met on the link.
/// A pointer to a peer lasts until the next configure(), forget_silent() or remove_introduced().
class Peers {
 public:
  static constexpr std::size_t max_neighbours = 1024;

  /// With a `broadcast` location, and while no peers are configured, whoever speaks becomes a peer.
  void learn_on_link(const Location& broadcast) { everybody_.location = broadcast; }

  /// Takes new settings. A peer whose name, endpoint and key are the same carries on as it was.
  void configure(const ReloadableSettings& settings);

  [[nodiscard]] bool learns() const { return configured_ == 0 && everybody_.location; }
  [[nodiscard]] std::span<Peer* const> all() const { return list_; }
  [[nodiscard]] std::span<Peer* const> configured() const { return all().first(configured_); }
  [[nodiscard]] std::span<Peer* const> configured_or_learned() const {
    return learns() ? all() : configured();
  }
  /// The peer that is the only one, and takes everything, if there is such a one.
  [[nodiscard]] const Peer* lone() const {
    return !list_.empty() && list_.front()->settings.lone ? list_.front() : nullptr;
  }
  /// Stands for the whole link, at its broadcast address. It is not among all().
  [[nodiscard]] Peer& everybody() { return everybody_; }

  [[nodiscard]] Peer* find(PeerId id);
  /// Like find(), but without a neighbour that leaves us unanswered, and so may have moved.
  [[nodiscard]] Peer* find_answering(PeerId id, Time now);
  [[nodiscard]] Peer* at(const Location& location) const;
  /// The peer with the longest of the allowed-ips that hold `address`, or else the introducer that
  /// has told us of its network.
  [[nodiscard]] Peer* owner_of(const IpAddress& address) const {
    Peer* owner = owners_.find(address);
    return owner != nullptr ? owner : learned_owners_.find(address);
  }
  void set_learned_routes(Peer& introducer, std::vector<Route> routes);

  /// Adds a direct path, unless its name is taken.
  Peer* introduce(const PeerSettings& settings, std::vector<Location> candidates,
                  const Peer& introducer);
  void remove_introduced(PeerId id);

  /// Adds a neighbour. If there are too many, it is reached as part of everybody().
  Peer& meet(const Location& location);
  void forget_silent(Time now);

  void move(Peer& peer, const Location& location) {
    if (peer.location != location || peer.settings.key) reindex(peer, location);
    peer.location = location;
  }
  /// For a name that has been resolved. The peer stays where it is if that is among `addresses`.
  void set_addresses(Peer& peer, std::vector<Location> addresses);

  /// Every IP address that the carrier may send to.
  [[nodiscard]] std::vector<IpAddress> endpoints() const;
  /// Changes when endpoints() may have.
  [[nodiscard]] std::uint64_t locations_revision() const { return revision_; }
  /// Changes when the peers' networks may have.
  [[nodiscard]] std::uint64_t networks_revision() const { return networks_revision_; }

 private:
  Peer& add(const PeerSettings& settings);
  void reindex(Peer& peer, const Location& location);
  void index_locations();
  void index_learned_routes();

  std::size_t configured_ = 0;  // They come first in the list.
  Peer everybody_{.id = PeerId{1}, .settings = {.name = "everybody"}};
  std::uint64_t last_id_ = 1;
  std::uint64_t revision_ = 0;
  std::uint64_t networks_revision_ = 0;
  std::unordered_map<PeerId, Peer> by_id_;
  std::vector<Peer*> list_;
  std::unordered_map<Location, Peer*> by_location_;
  PrefixTable<Peer> owners_;
  PrefixTable<Peer> learned_owners_;
};

}  // namespace bloat::daemon
