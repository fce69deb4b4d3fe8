#pragma once

#include <functional>
#include <memory>
#include <set>
#include <vector>

#include "bloat/base/result.hpp"
#include "common/net/endpoint.hpp"
#include "daemon/system/event_loop.hpp"
#include "daemon/system/socket_mark.hpp"

namespace bloat::daemon {

/// Looks names up on other threads, since that can take many seconds, and reports on the loop's.
class Resolver {
 public:
  using Answer = Result<std::vector<SocketAddress>>;
  using Handler = std::function<void(const HostName&, const Answer&)>;

  /// `family` is AF_INET, AF_INET6 or AF_UNSPEC. With `mark` it can also ask around the tunnel.
  Resolver(EventLoop& loop, int family, SocketMark mark, Handler handler);
  Resolver(const Resolver&) = delete;
  Resolver& operator=(const Resolver&) = delete;
  /// Does not wait for lookups that are under way.
  ~Resolver();

  /// Does nothing if `host` is being looked up already.
  void look_up(const HostName& host);
  [[nodiscard]] bool idle() const { return pending_.empty(); }

 private:
  struct Shared;
  void report();

  std::shared_ptr<Shared> shared_;
  Handler handler_;
  std::set<HostName> pending_;
  EventLoop::Watch watch_;
};

}  // namespace bloat::daemon
