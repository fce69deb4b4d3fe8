#pragma once

#include "daemon/host/routing/leak_guard.hpp"
#include "daemon/host/routing/route_plan.hpp"
#include "daemon/host/routing/snapshot.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {

/// Makes the kernel's routes and rules match the plan, changing only what differs. It keeps no
/// record of what it has installed: it looks each time, so it also mends what others have removed.
class RouteInstaller {
 public:
  RouteInstaller(const FixedSettings& settings, Slot slot);
  RouteInstaller(const RouteInstaller&) = delete;
  RouteInstaller& operator=(const RouteInstaller&) = delete;
  /// Removes all the slot's routes and rules.
  ~RouteInstaller();

  /// Goes on after a failure, and returns the first. The first call also clears away what killed
  /// daemons have left.
  Result<void> install(const RoutingRequest& request);

  /// Whether this netlink event calls for another install().
  [[nodiscard]] bool is_outdated_by(const nlmsghdr& event);
  /// Whether the daemon's sockets have changed in a way that calls for one.
  [[nodiscard]] bool sockets_changed() const { return exempt_ports() != ports_; }
  /// Whether some routes expire unless install() is called every few seconds.
  [[nodiscard]] bool needs_renewal() const { return needs_renewal_; }
  /// How many links and routes the last install() had to read.
  [[nodiscard]] std::size_t workload() const { return snapshot_.size; }

 private:
  [[nodiscard]] std::set<LocalPort> exempt_ports() const;
  void remove_abandoned();
  void put_routes(std::span<const TableRoute> routes);
  void put_rules(std::span<const Rule> rules);
  void remove_routes_but(std::span<const TableRoute> kept);
  void remove_rules_but(std::span<const Rule> kept);
  void report(const RoutingInputs& inputs, std::set<Clash> clashes);
  void fail(Error error);

  RoutingInputs fixed_inputs_;  // The parts that follow from the settings.
  Netlink netlink_;
  LeakGuard guard_;
  RoutingSnapshot snapshot_;
  bool removed_abandoned_ = false;
  bool strict_filter_ = false;
  bool needs_renewal_ = false;
  std::set<LocalPort> ports_;
  std::set<Clash> clashes_;
  bool lacked_ipv6_ = false;
  Result<void> outcome_;
};

}  // namespace bloat::daemon
