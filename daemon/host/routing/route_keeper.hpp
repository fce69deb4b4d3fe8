#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "daemon/host/failure_log.hpp"
#include "daemon/host/routing/route_installer.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// Runs a RouteInstaller whenever the request or the host's routing changes. It does so on a thread
/// of its own, since many thousands of routes take far longer than packets can wait.
class RouteKeeper {
 public:
  RouteKeeper(const FixedSettings& settings, Slot slot);
  RouteKeeper(const RouteKeeper&) = delete;
  RouteKeeper& operator=(const RouteKeeper&) = delete;
  ~RouteKeeper();

  /// Starts the thread. Call it after privileges are dropped; further calls do nothing.
  void start();

  /// Before start(), this installs the routes and returns any failure. Afterwards failures are
  /// logged, and only a small set is sure to be installed when it returns.
  Result<void> set_routes(std::vector<Route> routes);
  void set_link(LinkIndex link);
  void set_peers(std::span<const IpAddress> peers);

 private:
  template <class Value>
  bool change(Value RoutingRequest::*part, Value value);
  Result<void> install();
  void work();
  [[nodiscard]] bool has_work();
  [[nodiscard]] bool sockets_changed();

  std::mutex request_mutex_;
  RoutingRequest request_;
  std::atomic<bool> request_changed_ = false;

  std::mutex installer_mutex_;  // Also for the members down to the next blank line.
  RouteInstaller installer_;
  FailureLog failures_;
  Time installed_ = long_ago;
  Time next_socket_check_ = long_ago;

  std::atomic<std::size_t> workload_ = 0;
  std::atomic<bool> stopping_ = false;
  NetlinkEvents events_;
  UniqueFd wake_;
  std::thread thread_;
};

}  // namespace bloat::daemon
