#include "daemon/host/kept_device.hpp"

#include <linux/rtnetlink.h>

#include <set>

#include "daemon/host/stable_mac.hpp"
#include "daemon/service/log.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// The search begins at the device's index, so daemons that start at once choose different slots.
Slot choose_slot(const Link& device, std::span<const Link> links) {
  if (const auto kept = Slot::of(device.group)) return *kept;
  std::set<LinkGroup> taken;
  for (const Link& link : links) taken.insert(link.group);
  Slot slot(static_cast<std::uint32_t>(device.index));
  for (std::uint32_t tries = 0; tries < Slot::count && taken.contains(slot.group()); ++tries) {
    slot = Slot(slot.number() + 1);
  }
  return slot;
}

/// With a port, the daemon goes by the port's name. The kernel puts a number for the %d.
std::string name_for(const FixedSettings& settings) {
  return settings.port.empty() ? settings.interface : "bloat-port%d";
}

}  // namespace

KeptDevice::KeptDevice(EventLoop& loop, Netlink& netlink, const FixedSettings& settings,
                       Handlers handlers)
    : netlink_(netlink),
      settings_(settings),
      handlers_(std::move(handlers)),
      events_({RTNLGRP_LINK, RTNLGRP_IPV4_IFADDR, RTNLGRP_IPV6_IFADDR}),
      watch_(loop, events_.descriptor(), [this] { take_events(); }),
      device_(loop,
              {name_for(settings), settings.mode == Mode::tap ? Layer::ethernet : Layer::ip,
               settings.offload},
              handlers_.readable, handlers_.changed) {
  find_underlay();
}

KeptDevice::~KeptDevice() {
  const std::optional<Link> link = device_.link(netlink_);
  if (!link || !as_found_) return;
  // If the device had a slot's group, a killed daemon had left that.
  const LinkGroup group = Slot::of(as_found_->group) ? LinkGroup::none : as_found_->group;
  change_link(
      netlink_, link->index,
      {.up = as_found_->up, .mtu = as_found_->mtu, .group = group, .master = as_found_->master});
}

/// A query about a link waits for the kernel's lock while any other link is being changed, and no
/// packet moves meanwhile. So events about unrelated links must cause no query.
void KeptDevice::take_events() {
  bool concerned = false;
  bool underlay_concerned = false;
  const bool complete = events_.read([&](const nlmsghdr& event) {
    concerned |= is_concerned_by(event);
    underlay_concerned |= underlay_ == LinkIndex::none || subject_of(event) == underlay_;
  });
  if (concerned || !complete) handlers_.changed();
  if (underlay_concerned || !complete) {
    find_underlay();
    handlers_.network_changed();
  }
}

void KeptDevice::find_underlay() {
  const std::optional<Link> link = find_link(netlink_, settings_.link);
  underlay_ = link ? link->index : LinkIndex::none;
}

bool KeptDevice::is_concerned_by(const nlmsghdr& event) const {
  const bool needs_bridge_or_port = !settings_.bridge.empty() || !settings_.port.empty();
  if (!link_ || (needs_bridge_or_port && bridge_or_port_ == LinkIndex::none)) return true;
  const LinkIndex subject = subject_of(event);
  return subject == link_->index || subject == bridge_or_port_;
}

Result<void> KeptDevice::keep() {
  if (!device_.exists()) {
    if (slot_) log::warning("{} has been deleted; creating it again", name_);
    if (auto created = create(); !created) return created;
  }
  const bool was_here = link_.has_value();
  link_ = device_.link(netlink_);
  if (link_) name_ = link_->name;
  if (was_here && !link_ && device_.exists()) {
    log::warning(
        "{} has been moved to another network namespace, where it needs its addresses and "
        "routes from you",
        name_);
  }
  return {};
}

Result<void> KeptDevice::create() {
  if (auto created = device_.create(); !created) return created;
  const std::optional<Link> link = device_.link(netlink_);
  if (!link) return {};  // Deleted at once; that brings another event.
  const auto links = list_links(netlink_);
  if (!links) return links.error();

  if (!slot_) slot_ = choose_slot(*link, *links);
  as_found_ = device_.persistent() ? link : std::nullopt;
  drops_counted_ = link->transmit_drops;

  // With a port, the device is brought up once it is wired.
  LinkChange change{.up = settings_.port.empty(), .mtu = settings_.mtu};
  if (link->group == LinkGroup::none) change.group = slot_->group();
  if (link->mac && !as_found_) change.mac = stable_mac(link->name, *links);
  if (const int error = change_link(netlink_, link->index, change)) {
    return cannot(fmt::format("bring {} up with MTU {}", link->name, settings_.mtu), error);
  }
  return {};
}

std::uint64_t KeptDevice::queue_drops() {
  if (const std::optional<Link> link = device_.link(netlink_)) {
    drops_ += link->transmit_drops - std::exchange(drops_counted_, link->transmit_drops);
  }
  return drops_;
}

}  // namespace bloat::daemon
