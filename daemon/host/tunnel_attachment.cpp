#include "daemon/host/tunnel_attachment.hpp"

#include "daemon/host/address_keeper.hpp"
#include "daemon/host/bridge.hpp"
#include "daemon/host/kept_device.hpp"
#include "daemon/host/routing/route_keeper.hpp"

namespace bloat::daemon {
namespace {

class TunnelAttachment final : public Attachment {
 public:
  TunnelAttachment(EventLoop& loop, Netlink& netlink, const FixedSettings& settings,
                   Handlers handlers)
      : netlink_(netlink),
        settings_(settings),
        device_(loop, netlink, settings,
                {std::move(handlers.readable), [this] { follow(); },
                 std::move(handlers.network_changed)}),
        addresses_(netlink, settings.addresses) {}

  Result<void> start() {
    if (auto kept = device_.keep(); !kept) return kept;
    routes_ = std::make_unique<RouteKeeper>(settings_, device_.slot());
    return configure();
  }

  Device& device() override { return device_.device(); }
  [[nodiscard]] SocketMark mark() const override { return device_.slot().mark(); }
  std::uint64_t queue_drops() override { return device_.queue_drops(); }

  Result<void> set_routes(std::vector<Route> routes) override {
    return routes_->set_routes(std::move(routes));
  }
  Result<void> check_underlay(std::span<const IpAddress> peers) override {
    routes_->set_peers(peers);
    return {};
  }
  Result<void> tick(Time /*now*/) override {
    routes_->start();
    return outcome_;
  }

  Reach reach(const IpAddress& source, const IpAddress& destination) override {
    if (!device_.link()) return Reach::none;
    return find_reach(netlink_, device_.index(), source, destination);
  }
  std::optional<IpAddress> next_hop(const IpAddress& source,
                                    const IpAddress& destination) override {
    const std::optional<NextHop> hop = find_next_hop(netlink_, source, destination);
    return hop && hop->link == device_.index() ? hop->gateway : std::nullopt;
  }

 private:
  void follow() {
    if (outcome_) outcome_ = device_.keep();
    if (outcome_) failures_.note(configure());
  }

  /// A link that somebody has set down stays down, and gets its addresses when it is up again.
  Result<void> configure() {
    std::optional<Link> link = device_.link();
    if (link && !settings_.bridge.empty()) {
      Result<Link> bridge = join_bridge(netlink_, *link, settings_.bridge);
      device_.watch_bridge_or_port(bridge ? bridge->index : LinkIndex::none);
      if (!bridge) return bridge.error();
      link = std::move(*bridge);
    }
    Result<void> addressed = link && link->up ? addresses_.keep(*link) : Result<void>{};
    routes_->set_link(link ? link->index : LinkIndex::none);
    return addressed;
  }

  Netlink& netlink_;
  const FixedSettings& settings_;
  KeptDevice device_;
  AddressKeeper addresses_;
  std::unique_ptr<RouteKeeper> routes_;
  FailureLog failures_;
  Result<void> outcome_;
};

}  // namespace

Result<std::unique_ptr<Attachment>> attach_tunnel(EventLoop& loop, Netlink& netlink,
                                                  const FixedSettings& settings,
                                                  Attachment::Handlers handlers) {
  auto tunnel = std::make_unique<TunnelAttachment>(loop, netlink, settings, std::move(handlers));
  if (auto started = tunnel->start(); !started) return started.error();
  return std::unique_ptr<Attachment>(std::move(tunnel));
}

}  // namespace bloat::daemon
