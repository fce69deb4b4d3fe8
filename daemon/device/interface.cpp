#include "daemon/device/interface.hpp"

#include <fmt/core.h>

#include <utility>

#include "daemon/service/log.hpp"

namespace bloat::daemon {

Interface::Interface(Netlink& netlink, const FixedSettings& settings)
    : netlink_(netlink), settings_(settings) {}

Interface::~Interface() {
  const auto bridge = find_link(netlink_, settings_.bridge);
  if (!bridge || device_ == LinkIndex::none) return;
  for (const Route& route : routes_) remove_route(netlink_, *bridge, route);
  for (const Prefix& address : settings_.addresses) remove_address(netlink_, *bridge, address);
}

Result<void> Interface::configure(std::span<const Route> routes, std::vector<IpAddress> endpoints) {
  const Result<Link> link = prepare_link();
  if (!link) return link.error();
  if (!link->up) return {};
  return install(*link, plan_routes(routes, std::move(endpoints), attached_networks(*link)));
}

/// Returns the link that is to have the addresses.
Result<Link> Interface::prepare_link() {
  auto device = find_link(netlink_, settings_.interface);
  if (!device) return Error{fmt::format("{} has been renamed or moved", settings_.interface)};
  if (device->index != device_) {
    if (auto up = bring_up(netlink_, *device, settings_.mtu); !up) return up.error();
    device->up = true;
    device_ = device->index;
    drops_of_earlier_devices_ += std::exchange(drops_, 0);
  }
  if (settings_.bridge.empty()) return *device;

  const auto bridge = find_link(netlink_, settings_.bridge);
  if (!bridge) {
    return Error{fmt::format("there is no bridge {0} (make one: ip link add {0} up type bridge)",
                             settings_.bridge)};
  }
  if (device->master != bridge->index) {
    if (auto attached = attach_to_bridge(netlink_, *device, *bridge); !attached) {
      return attached.error();
    }
  }
  return *bridge;
}

Result<void> Interface::install(const Link& link, const RoutePlan& plan) {
  Result<void> outcome;
  const auto note = [&outcome](const Result<void>& step) {
    if (outcome) outcome = step;
  };
  for (const Prefix& address : settings_.addresses) note(add_address(netlink_, link, address));

  // New routes come before old ones go, so that no packet falls between them.
  for (const Route& route : plan.routes) note(add_route(netlink_, link, route));
  std::set<Route> routes(plan.routes.begin(), plan.routes.end());
  for (const Route& route : routes_) {
    if (!routes.contains(route)) remove_route(netlink_, link, route);
  }
  routes_ = std::move(routes);

  for (const RoutePlan::Hole& hole : plan.holes) {
    if (holes_.contains(hole)) continue;
    log::info("the route to {} leaves out {}: it would send a peer's endpoint into the tunnel",
              hole.in, hole.left_out);
  }
  holes_ = {plan.holes.begin(), plan.holes.end()};
  return outcome;
}

std::uint64_t Interface::queue_drops() {
  const auto device = find_link(netlink_, settings_.interface);
  if (device && device->index == device_) drops_ = device->transmit_drops;
  return drops_of_earlier_devices_ + drops_;
}

}  // namespace bloat::daemon
