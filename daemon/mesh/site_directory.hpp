#pragma once

#include <map>

#include "daemon/mesh/messages.hpp"
#include "daemon/mesh/roster.hpp"

namespace bloat::daemon {

/// A site's copy of one hub's roster: it puts the pieces together, and answers from the result.
class SiteDirectory {
 public:
  struct Taken {
    RosterReceipt receipt;
    bool has_changed = false;  ///< If so, every pointer to a Site has become invalid.
  };
  Taken take(const RosterPiece& piece);

  /// Null until a roster has come.
  [[nodiscard]] const Site* self() const { return self_; }
  /// Another site.
  [[nodiscard]] const Site* find(const std::string& name) const;
  /// The site with the longest of the allowed-ips that hold `address`, which may be self().
  [[nodiscard]] const Site* owner_of(const IpAddress& address) const {
    return owners_.find(address);
  }

  /// The routes to the other sites' networks.
  [[nodiscard]] std::vector<Route> routes(Layer layer) const;

  /// Whether the hub would pass `packet` on from one site to the other.
  [[nodiscard]] bool allows(const Layers& packet, const Site& from, const Site& to) const;

 private:
  void adopt(std::vector<Site> sites, std::size_t own_place);

  std::optional<std::uint32_t> version_;
  Buffer pieces_;
  std::vector<Site> sites_;
  const Site* self_ = nullptr;
  std::map<std::string, const Site*> others_;
  PrefixTable<const Site> owners_;
};

}  // namespace bloat::daemon
