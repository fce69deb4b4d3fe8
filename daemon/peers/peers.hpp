#pragma once

#include <random>
#include <span>
#include <unordered_map>

#include "daemon/peers/peer.hpp"
#include "daemon/peers/prefix_table.hpp"

namespace bloat::daemon {

/// Everybody that we talk to: those configured, or else those met on the link. A pointer to a peer
/// lasts until the next configure() or forget_silent().
class Peers {
 public:
  static constexpr std::size_t max_neighbours = 1024;

  /// Takes new settings. A peer whose name, endpoint and key are the same carries on as it was.
  void configure(const ReloadableSettings& settings);

  /// With no peers configured, whoever speaks on the link is one.
  [[nodiscard]] bool automatic() const { return automatic_; }
  [[nodiscard]] std::span<Peer* const> all() const { return list_; }
  /// The peer that is the only one, and takes everything, if there is such a one.
  [[nodiscard]] const Peer* lone() const {
    return !list_.empty() && list_.front()->settings.lone ? list_.front() : nullptr;
  }
  /// Stands for the whole link, at its broadcast address. It is not among all().
  [[nodiscard]] Peer& everybody() { return everybody_; }

  [[nodiscard]] Peer* find(PeerId id);
  [[nodiscard]] Peer* at(const Location& location) const;
  /// The peer with the longest of the allowed-ips that hold `address`.
  [[nodiscard]] Peer* owner_of(const IpAddress& address) const { return owners_.find(address); }

  /// Adds a neighbour. If there are too many, it is reached as part of everybody().
  Peer& meet(const MacAddress& mac);
  void forget_silent(Time now);

  void move(Peer& peer, const Location& location);
  /// For a name that has been resolved. The peer stays where it is if that is among `addresses`.
  void set_addresses(Peer& peer, std::vector<Location> addresses);

  /// Every IP address that the carrier may send to.
  [[nodiscard]] std::vector<IpAddress> endpoints() const;
  /// Changes when they do.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  struct LocationHash {
    std::size_t operator()(const Location& location) const;
  };

  Peer& add(const PeerSettings& settings);
  void index_locations();

  bool automatic_ = true;
  Peer everybody_{.id = PeerId{1},
                  .settings = {.name = "everybody"},
                  .location = MacAddress::broadcast(),
                  .fragments = {static_cast<std::uint16_t>(std::random_device()())}};
  std::uint64_t last_id_ = 1;
  std::uint64_t revision_ = 0;
  std::minstd_rand random_{std::random_device()()};
  std::unordered_map<PeerId, Peer> by_id_;
  std::vector<Peer*> list_;
  std::unordered_map<Location, Peer*, LocationHash> by_location_;
  PrefixTable<Peer> owners_;
};

}  // namespace bloat::daemon
