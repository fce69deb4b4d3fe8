#include "daemon/host/cable/port_attachment.hpp"

#include "daemon/host/cable/borrowed_port.hpp"
#include "daemon/host/cable/link_pass_through.hpp"
#include "daemon/host/cable/port_checks.hpp"
#include "daemon/host/cable/wiring.hpp"
#include "daemon/host/failure_log.hpp"
#include "daemon/host/kept_device.hpp"
#include "daemon/system/addresses.hpp"

namespace bloat::daemon {
namespace {

/// Hardware negotiates with its partner for some seconds. Virtual links are up at once.
constexpr Duration hardware_wake_time = std::chrono::seconds(10);
constexpr Duration virtual_wake_time = std::chrono::milliseconds(400);

/// Until the peers' names have been looked up, a port that is the underlay ends the daemon. After
/// that, a reload or a peer that moves must not.
constexpr Duration start_up_time = std::chrono::seconds(5);

/// An Ethernet header and two VLAN tags.
constexpr std::size_t room_beyond_mtu = 14 + 2 * 4;

/// The TAP device, but refusing frames that are too long for the port. The kernel would hand them
/// to the port's driver unchecked.
class PortDevice final : public Device {
 public:
  explicit PortDevice(Device& tap) : tap_(tap) {}

  void set_mtu(std::size_t mtu) { longest_ = mtu + room_beyond_mtu; }

  void read(PacketSink& sink) override { tap_.read(sink); }
  [[nodiscard]] bool offloads() const override { return tap_.offloads(); }
  [[nodiscard]] bool write(Bytes frame, const Offload& offload) override {
    const bool merged = offload.segmentation != Offload::Segmentation::none;
    const std::size_t size = merged ? offload.header_size + offload.segment_size : frame.size();
    return size <= longest_ && tap_.write(frame, offload);
  }

 private:
  Device& tap_;
  std::size_t longest_ = 0;
};

class PortAttachment final : public Attachment {
 public:
  PortAttachment(EventLoop& loop, Netlink& netlink, const FixedSettings& settings,
                 Handlers handlers)
      : loop_(loop),
        netlink_(netlink),
        settings_(settings),
        link_changed_(std::move(handlers.link_changed)),
        tap_(loop, netlink, settings,
             {std::move(handlers.readable), [this] { follow(); },
              std::move(handlers.network_changed)}),
        device_(tap_.device()) {}

  Result<void> start() { return tap_.keep(); }

  Device& device() override { return device_; }
  [[nodiscard]] SocketMark mark() const override { return tap_.slot().mark(); }
  std::uint64_t queue_drops() override { return tap_.queue_drops(); }

  // The host has no part in what crosses a cable.
  Result<void> set_routes(std::vector<Route> /*routes*/) override { return {}; }
  Reach reach(const IpAddress&, const IpAddress&) override { return Reach::none; }
  std::optional<IpAddress> next_hop(const IpAddress&, const IpAddress&) override { return {}; }

  Result<void> check_underlay(std::span<const IpAddress> peers) override {
    peers_.assign(peers.begin(), peers.end());
    const std::optional<Link> port = find_link(netlink_, settings_.port);
    if (!port) return {};
    Result<void> checked = check_not_underlay(netlink_, *port, settings_, peers_, mark());
    if (loop_.now() - opened_ < start_up_time) return checked;
    underlay_failures_.note(checked);
    return {};
  }

  Result<void> tick(Time /*now*/) override {
    if (!std::exchange(started_, true)) outcome_ = keep_wired();
    // The kernel may put off the event for a lost carrier by a second.
    pass_link_state();
    report_link();
    return outcome_;
  }

  [[nodiscard]] std::optional<bool> link_up() const override {
    return settings_.link_state ? std::optional(reported_link_) : std::nullopt;
  }
  void set_far_link(bool up) override {
    if (std::exchange(far_link_, up) != up) pass_link_state();
  }

 private:
  void follow() {
    if (outcome_) outcome_ = tap_.keep();
    if (outcome_ && started_) {
      failures_.note(keep_wired());
      pass_link_state();
      report_link();
    }
  }

  Result<void> keep_wired() {
    const std::optional<Link> port = find_link(netlink_, settings_.port);
    tap_.watch_bridge_or_port(port ? port->index : LinkIndex::none);
    if (port_ && (!port || port->index != port_->index())) give_back();
    if (!port) {
      if (!std::exchange(said_missing_, true)) {
        log::warning("there is no port {}; waiting for it", settings_.port);
      }
      return {};
    }
    device_.set_mtu(port->mtu);
    const std::optional<Link>& tap = tap_.link();
    if (!tap || (port_ && tap->index == wired_tap_)) return {};
    Result<void> taken = take(*port, *tap);
    if (!taken) give_back();
    return taken;
  }

  Result<void> take(const Link& port, const Link& tap) {
    if (auto free = check_not_underlay(netlink_, port, settings_, peers_, mark()); !free) {
      return free;
    }
    if (auto usable = check_usable(netlink_, port, tap.index); !usable) return usable;
    wiring_.reset();
    auto wiring = Wiring::connect(port, tap, mark());
    if (!wiring) return wiring.error();
    wiring_ = std::move(*wiring);
    wired_tap_ = tap.index;
    disable_link_local_address(netlink_, tap.index);
    change_link(netlink_, tap.index, {.up = true});
    if (port_) return {};  // Only the TAP device is new.

    for (const LinkAddress& address : list_addresses(netlink_, port.index)) {
      if (address.prefix.address.is_link_local()) continue;
      log::warning("the address {} is of no use while {} is the port", address.prefix, port.name);
    }
    if (std::exchange(said_missing_, false)) log::info("the port {} has appeared", port.name);
    pass_through_ = LinkPassThrough(port.kind.empty() ? hardware_wake_time : virtual_wake_time);
    port_ = std::make_unique<BorrowedPort>(netlink_, port);
    return port_->prepare();
  }

  /// The TAP device goes down first, or the host's stack would be on the cable.
  void give_back() {
    if (!wiring_) return;
    change_link(netlink_, wired_tap_, {.up = false});
    port_.reset();
    wiring_.reset();
  }

  void pass_link_state() {
    if (!port_ || !settings_.link_state) return;
    const std::optional<Link> port = find_link(netlink_, port_->index());
    if (!port) return;
    const bool was_held = pass_through_.holds_down();
    pass_through_.update(port->has_carrier, far_link_, loop_.now());
    if (pass_through_.holds_down() && port->up) {
      log::info("the far end has no link; holding {} down", port->name);
      port_->set_up(false);
    } else if (was_held && !pass_through_.holds_down()) {
      log::info("the far end has its link; {} is up again", port->name);
      port_->set_up(true);
    }
  }

  void report_link() {
    const bool up = port_ && pass_through_.link_up();
    if (std::exchange(reported_link_, up) != up) link_changed_();
  }

  EventLoop& loop_;
  Netlink& netlink_;
  const FixedSettings& settings_;
  EventLoop::Handler link_changed_;
  std::vector<IpAddress> peers_;

  KeptDevice tap_;
  PortDevice device_;
  std::optional<Wiring> wiring_;
  LinkIndex wired_tap_{};
  std::unique_ptr<BorrowedPort> port_;

  LinkPassThrough pass_through_{virtual_wake_time};
  bool far_link_ = true;
  bool reported_link_ = false;

  bool started_ = false;
  bool said_missing_ = false;
  const Time opened_ = loop_.now();
  FailureLog failures_;
  FailureLog underlay_failures_;
  Result<void> outcome_;
};

}  // namespace

Result<std::unique_ptr<Attachment>> attach_port(EventLoop& loop, Netlink& netlink,
                                                const FixedSettings& settings,
                                                Attachment::Handlers handlers) {
  auto port = std::make_unique<PortAttachment>(loop, netlink, settings, std::move(handlers));
  if (auto started = port->start(); !started) return started.error();
  return std::unique_ptr<Attachment>(std::move(port));
}

}  // namespace bloat::daemon
