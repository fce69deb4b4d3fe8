#pragma once

#include "common/config/loader.hpp"
#include "daemon/control/server.hpp"
#include "daemon/device/interface.hpp"
#include "daemon/device/tun_device.hpp"
#include "daemon/service/notifier.hpp"
#include "daemon/system/netlink.hpp"
#include "daemon/system/resolver.hpp"
#include "daemon/tunnel/tunnel.hpp"

namespace bloat::daemon {

/// Joins a Tunnel to the machine: its device and carrier, time, signals, settings and status.
class Daemon {
 public:
  Daemon(Loader loader, Settings settings);

  /// Until SIGTERM or SIGINT, or an error that it cannot carry on after.
  Result<void> run();

 private:
  Result<void> start();

  void read_device();
  void read_carrier();
  void retry();
  void watch_backlog();
  void tick();
  void take_signal(int signal);
  void follow_network();
  void take_lookup(const HostName& host, const Resolver::Answer& answer);

  Result<void> reload();
  Result<void> apply_trace(const std::optional<TraceSettings>& trace);
  Result<void> configure_interface();
  void reconfigure_interface();
  Status status();

  Loader loader_;
  const FixedSettings fixed_;
  ReloadableSettings reloadable_;

  EventLoop loop_;
  Signals signals_;
  Netlink netlink_;
  NetworkMonitor monitor_;
  Notifier notifier_;
  Resolver resolver_;
  Timer ticker_;
  Timer retry_timer_;

  Peers peers_;
  TunDevice device_;
  Interface interface_;
  std::unique_ptr<Carrier> carrier_;
  std::unique_ptr<Tunnel> tunnel_;
  std::unique_ptr<ControlServer> control_;
  std::optional<EventLoop::Watch> control_watch_;

  const Time started_ = loop_.now();
  bool ready_ = false;
  std::uint64_t routed_revision_ = 0;  // Of the peers, when the routes were last planned.
  std::string interface_trouble_;
  Status history_;  // Holds only the counts of reloads, and of records in traces that are closed.
  Result<void> outcome_;
};

}  // namespace bloat::daemon
