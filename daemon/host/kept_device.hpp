#pragma once

#include "common/config/settings.hpp"
#include "daemon/device/tun_device.hpp"
#include "daemon/host/slot.hpp"
#include "daemon/system/netlink.hpp"

namespace bloat::daemon {

/// The TUN or TAP device: created again when it is deleted, and followed when it is renamed. A
/// persistent one is left as it was found.
class KeptDevice {
 public:
  struct Handlers {
    EventLoop::Handler readable;
    /// The device or its bridge or port may have changed. It should call keep().
    EventLoop::Handler changed;
    /// The link that the settings name may have changed, or without one, any link or address.
    EventLoop::Handler network_changed;
  };

  KeptDevice(EventLoop& loop, Netlink& netlink, const FixedSettings& settings, Handlers handlers);
  KeptDevice(const KeptDevice&) = delete;
  KeptDevice& operator=(const KeptDevice&) = delete;
  ~KeptDevice();

  /// Creates the device if it does not exist, and reads its state.
  Result<void> keep();
  /// The bridge or the port, if the settings name one. None while it is missing.
  void watch_bridge_or_port(LinkIndex link) { bridge_or_port_ = link; }

  [[nodiscard]] TunDevice& device() { return device_; }
  /// As of the last keep(). Nothing while the device is in another network namespace.
  [[nodiscard]] const std::optional<Link>& link() const { return link_; }
  [[nodiscard]] LinkIndex index() const { return link_ ? link_->index : LinkIndex::none; }
  /// It is chosen by the first keep(), and never changes.
  [[nodiscard]] Slot slot() const { return slot_.value_or(Slot{}); }
  std::uint64_t queue_drops();

 private:
  Result<void> create();
  void take_events();
  void find_underlay();
  [[nodiscard]] bool is_concerned_by(const nlmsghdr& event) const;

  Netlink& netlink_;
  const FixedSettings& settings_;
  Handlers handlers_;
  NetlinkEvents events_;
  EventLoop::Watch watch_;
  TunDevice device_;
  std::optional<Link> link_;
  LinkIndex bridge_or_port_{};
  LinkIndex underlay_{};          // The link that the settings name, if it exists.
  std::string name_;              // As it was last seen.
  std::optional<Link> as_found_;  // Of a persistent device.
  std::optional<Slot> slot_;
  std::uint64_t drops_ = 0;
  std::uint64_t drops_counted_ = 0;  // What the present device had dropped when last asked.
};

}  // namespace bloat::daemon
