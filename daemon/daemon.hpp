#pragma once

#include "common/config/loader.hpp"
#include "daemon/control/server.hpp"
#include "daemon/host/attachment.hpp"
#include "daemon/recorder/tracing.hpp"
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
  Result<void> open_tunnel();

  void read_device();
  void read_carrier();
  void retry();
  void watch_backlog();
  void tick();
  void take_signal(int signal);
  void stop_unless(const Result<void>& outcome);
  void take_lookup(const HostName& host, const Resolver::Answer& answer);

  Result<void> reload();
  Result<void> apply_trace(const std::optional<TraceSettings>& trace);
  Result<void> update_host();
  Status status();

  Loader loader_;
  const FixedSettings fixed_;
  ReloadableSettings reloadable_;

  EventLoop loop_;
  Signals signals_;
  Netlink netlink_;
  Notifier notifier_;
  Timer ticker_;
  Timer retry_timer_;

  Peers peers_;
  Tracing tracing_;
  std::unique_ptr<Attachment> attachment_;
  std::optional<Resolver> resolver_;
  std::unique_ptr<Carrier> carrier_;
  std::unique_ptr<Tunnel> tunnel_;
  std::unique_ptr<ControlServer> control_;
  std::optional<EventLoop::Watch> control_watch_;

  const Time started_ = loop_.now();
  bool ready_ = false;
  // The peers' revisions that the host was last told of.
  std::optional<std::uint64_t> known_locations_;
  std::optional<std::uint64_t> known_networks_;
  std::uint64_t reloads_ = 0;
  std::uint64_t failed_reloads_ = 0;
  Result<void> outcome_;
};

}  // namespace bloat::daemon
