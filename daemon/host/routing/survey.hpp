#pragma once

#include <set>

#include "daemon/host/routing/situation.hpp"

namespace bloat::daemon {

/// A look at the host's routing: what a daemon has there, and what of the rest bears on it.
class Survey {
 public:
  /// Completes `situation`, of which the slot, the settings and the request are filled in.
  static Result<Survey> take(Netlink& netlink, Situation& situation);

  /// Whether a netlink event may have made the survey untrue.
  [[nodiscard]] bool is_outdated_by(const nlmsghdr& event) const;
  [[nodiscard]] std::string name_of(LinkIndex link) const;
  /// Whether the daemon of this slot still runs.
  [[nodiscard]] bool is_taken(Slot slot) const { return slot == slot_ || taken_.contains(slot); }

  std::vector<TableRoute> own_routes;
  std::vector<TableRoute> abandoned_routes;  ///< Those of slots that are not taken.
  std::vector<Rule> rules;                   ///< Those of every slot.
  std::size_t size = 0;                      ///< How many links and routes had to be read.

 private:
  Result<void> read_links(Netlink& netlink, Situation& situation);
  Result<void> read_routes(Netlink& netlink, Situation& situation);
  [[nodiscard]] bool bears_on_us(const TableRoute& route) const;

  Slot slot_;
  LinkIndex link_{};
  bool needs_all_routes_ = false;
  NetworkSet networks_;  // Routes that overlap none of these are of no concern.
  std::set<LinkIndex> used_links_;
  std::map<LinkIndex, std::string> names_;
  std::set<Slot> taken_;
};

}  // namespace bloat::daemon
