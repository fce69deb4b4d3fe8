#pragma once

#include <set>

#include "daemon/device/route_plan.hpp"
#include "daemon/system/routes.hpp"

namespace bloat::daemon {

/// The tunnel device as the rest of the host sees it: up, in its bridge, with addresses and routes.
/// A port of a bridge has no use for those two, so then they go on the bridge.
class Interface {
 public:
  Interface(Netlink& netlink, const FixedSettings& settings);
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  /// Takes back what it gave to a bridge. The rest goes with the device.
  ~Interface();

  /// Makes all of that true, whatever has happened since the last call, except that a device that
  /// somebody has set down stays down. It goes on after a failure, and returns the first.
  Result<void> configure(std::span<const Route> routes, std::vector<IpAddress> endpoints);

  [[nodiscard]] Reach reach(const IpAddress& source, const IpAddress& destination) const {
    return find_reach(netlink_, device_, source, destination);
  }
  /// Packets that the kernel dropped because we did not read them in time.
  std::uint64_t queue_drops();

 private:
  Result<Link> prepare_link();
  Result<void> install(const Link& link, const RoutePlan& plan);

  Netlink& netlink_;
  const FixedSettings& settings_;
  LinkIndex device_{};
  std::set<Route> routes_;
  std::set<RoutePlan::Hole> holes_;
  std::uint64_t drops_ = 0;
  std::uint64_t drops_of_earlier_devices_ = 0;
};

}  // namespace bloat::daemon
