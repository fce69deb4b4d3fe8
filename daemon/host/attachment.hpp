#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "common/config/settings.hpp"
#include "daemon/device/device.hpp"
#include "daemon/system/event_loop.hpp"
#include "daemon/system/netlink.hpp"
#include "daemon/system/routes.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

/// The daemon's place on its host: a device, with its addresses, routes and rules. It keeps them as
/// they should be while it lives, and leaves the host as it found it.
class Attachment {
 public:
  struct Handlers {
    EventLoop::Handler readable;         ///< Should call device().read().
    EventLoop::Handler network_changed;  ///< Links or addresses may have changed.
    EventLoop::Handler link_changed;     ///< link_up() has changed.
  };

  /// Call it before privileges are dropped. It calls no handler. `settings` must outlive it.
  static Result<std::unique_ptr<Attachment>> open(EventLoop& loop, Netlink& netlink,
                                                  const FixedSettings& settings, Handlers handlers);
  Attachment() = default;
  Attachment(const Attachment&) = delete;
  Attachment& operator=(const Attachment&) = delete;
  virtual ~Attachment() = default;

  /// Always the same object, even when the kernel's device has been created again.
  virtual Device& device() = 0;
  /// For every socket whose packets must stay out of the tunnel.
  [[nodiscard]] virtual SocketMark mark() const = 0;

  /// Sets all the networks that lead into the tunnel. Before the first tick() it installs
  /// them at once. Later it may do so in the background, and only logs what fails.
  virtual Result<void> set_routes(std::vector<Route> routes) = 0;
  /// Tells it where the peers are known to be. Fails if the way to one leads out of the port.
  virtual Result<void> check_underlay(std::span<const IpAddress> peers) = 0;
  /// Call it four times a second, once privileges are dropped. An error must end the daemon.
  virtual Result<void> tick(Time now) = 0;

  /// What the host would do with a packet that came out of the tunnel.
  virtual Reach reach(const IpAddress& source, const IpAddress& destination) = 0;
  /// The gateway of the route by which the host sends such a packet into the tunnel, if it has one.
  virtual std::optional<IpAddress> next_hop(const IpAddress& source,
                                            const IpAddress& destination) = 0;
  /// Packets that the kernel dropped because the daemon did not read them in time.
  virtual std::uint64_t queue_drops() = 0;

  // The rest concerns only --port.

  /// Whether the port has a carrier, as far as that does not follow from set_far_link().
  [[nodiscard]] virtual std::optional<bool> link_up() const { return std::nullopt; }
  /// Whether the far port has a carrier and its daemon is heard.
  virtual void set_far_link(bool /*up*/) {}
};

}  // namespace bloat::daemon
