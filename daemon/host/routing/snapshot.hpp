#pragma once

#include <set>

#include "daemon/host/routing/routing_inputs.hpp"

namespace bloat::daemon {

/// The daemon's routes and rules as the kernel has them now, and those of others that can clash.
class RoutingSnapshot {
 public:
  /// Completes `inputs`, of which the slot, the settings and the request are filled in.
  static Result<RoutingSnapshot> take(Netlink& netlink, RoutingInputs& inputs);

  /// Whether a netlink event may have outdated the snapshot.
  [[nodiscard]] bool is_outdated_by(const nlmsghdr& event) const;
  [[nodiscard]] std::string name_of(LinkIndex link) const;
  /// Whether the daemon of this slot still runs.
  [[nodiscard]] bool is_taken(Slot slot) const { return slot == slot_ || taken_.contains(slot); }

  std::vector<TableRoute> own_routes;
  std::vector<TableRoute> abandoned_routes;  ///< Those of slots that are not taken.
  std::vector<Rule> rules;                   ///< Those of every slot.
  std::size_t size = 0;                      ///< How many links and routes had to be read.

 private:
  Result<void> read_links(Netlink& netlink, RoutingInputs& inputs);
  Result<void> read_rules(Netlink& netlink, RoutingInputs& inputs);
  Result<void> read_routes(Netlink& netlink, RoutingInputs& inputs);
  [[nodiscard]] bool is_relevant(const TableRoute& route) const;

  Slot slot_;
  LinkIndex link_{};
  bool needs_all_routes_ = false;
  NetworkSet networks_;                 // Routes that overlap none of these are of no concern.
  std::set<RouteTable> policy_tables_;  // Those of earlier rules, but for the main one.
  std::set<LinkIndex> used_links_;
  std::map<LinkIndex, std::string> names_;
  std::set<Slot> taken_;
};

}  // namespace bloat::daemon
