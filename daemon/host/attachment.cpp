#include "daemon/host/attachment.hpp"

#include "daemon/device/interface.hpp"
#include "daemon/device/tun_device.hpp"
#include "daemon/service/log.hpp"

namespace bloat::daemon {
namespace {

class TunAttachment final : public Attachment {
 public:
  TunAttachment(EventLoop& loop, Netlink& netlink, const FixedSettings& settings, Handlers handlers)
      : settings_(settings),
        handlers_(std::move(handlers)),
        monitor_(loop, [this] { follow_network(); }),
        device_(loop,
                {settings.interface, settings.mode == Mode::tap ? Layer::ethernet : Layer::ip,
                 settings.offload},
                handlers_.readable),
        interface_(netlink, settings) {}

  Result<void> start() { return device_.create(); }

  Device& device() override { return device_; }
  [[nodiscard]] SocketMark mark() const override { return SocketMark::none; }
  Result<void> set_routes(std::vector<Route> routes) override {
    routes_ = std::move(routes);
    return interface_.configure(routes_, {});
  }
  Result<void> tick(Time) override { return outcome_; }
  Reach reach(const IpAddress& source, const IpAddress& destination) override {
    return interface_.reach(source, destination);
  }
  std::optional<IpAddress> next_hop(const IpAddress&, const IpAddress&) override { return {}; }
  std::uint64_t queue_drops() override { return interface_.queue_drops(); }

 private:
  void follow_network() {
    if (!device_.exists()) {
      log::warning("{} has been deleted; creating it again", settings_.interface);
      outcome_ = device_.create();
    }
    handlers_.network_changed();
    if (auto done = interface_.configure(routes_, {}); !done) log::error("{}", done.error().cause);
  }

  const FixedSettings& settings_;
  Handlers handlers_;
  NetworkMonitor monitor_;
  TunDevice device_;
  Interface interface_;
  std::vector<Route> routes_;
  Result<void> outcome_;
};

}  // namespace

Result<std::unique_ptr<Attachment>> Attachment::open(EventLoop& loop, Netlink& netlink,
                                                     const FixedSettings& settings,
                                                     Handlers handlers) {
  auto attachment = std::make_unique<TunAttachment>(loop, netlink, settings, std::move(handlers));
  if (auto started = attachment->start(); !started) return started.error();
  return std::unique_ptr<Attachment>(std::move(attachment));
}

}  // namespace bloat::daemon
