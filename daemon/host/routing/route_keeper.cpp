#include "daemon/host/routing/route_keeper.hpp"

#include <linux/rtnetlink.h>
#include <poll.h>
#include <sys/eventfd.h>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

/// With no more than these, installing takes a few milliseconds and the caller can wait for it.
constexpr std::size_t few_routes = 100;
constexpr std::size_t light_workload = 1000;

/// No event tells of a new socket, so the daemon's descriptors are scanned.
constexpr auto socket_check_period = 250ms;
/// With thousands of callers a scan is slow. It is followed by a pause this many times as long.
constexpr int socket_check_pause = 50;
/// For routes that expire, and for another try after a failure.
constexpr auto reinstall_period = 3s;
/// The thread rests as long as it has worked, so that a stream of events takes half a core at most.
constexpr Duration longest_rest = 500ms;

}  // namespace

RouteKeeper::RouteKeeper(const FixedSettings& settings, Slot slot)
    : installer_(settings, slot),
      events_({RTNLGRP_LINK, RTNLGRP_IPV4_IFADDR, RTNLGRP_IPV6_IFADDR, RTNLGRP_IPV4_ROUTE,
               RTNLGRP_IPV6_ROUTE, RTNLGRP_IPV4_RULE, RTNLGRP_IPV6_RULE, RTNLGRP_IPV4_NETCONF}),
      wake_(or_throw(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "eventfd")) {}

RouteKeeper::~RouteKeeper() {
  if (!thread_.joinable()) return;
  stopping_ = true;
  eventfd_write(wake_.get(), 1);
  thread_.join();
}

void RouteKeeper::start() {
  if (!thread_.joinable()) thread_ = std::thread([this] { work(); });
}

/// Returns whether the value is new.
template <class Value>
bool RouteKeeper::change(Value RoutingRequest::*part, Value value) {
  const std::lock_guard lock(request_mutex_);
  if (request_.*part == value) return false;
  request_.*part = std::move(value);
  request_changed_ = true;
  eventfd_write(wake_.get(), 1);
  return true;
}

Result<void> RouteKeeper::set_routes(std::vector<Route> routes) {
  const bool quick = routes.size() <= few_routes && workload_ <= light_workload;
  const bool changed = change(&RoutingRequest::routes, std::move(routes));
  if (!thread_.joinable()) return install();
  if (changed && quick) {
    const std::lock_guard lock(installer_mutex_);
    if (request_changed_) failures_.note(install());
  }
  return {};
}

void RouteKeeper::set_link(LinkIndex link) { change(&RoutingRequest::link, link); }

void RouteKeeper::set_peers(std::span<const IpAddress> peers) {
  change(&RoutingRequest::peers, std::vector(peers.begin(), peers.end()));
}

Result<void> RouteKeeper::install() {
  std::unique_lock lock(request_mutex_);
  const RoutingRequest request = request_;
  request_changed_ = false;
  lock.unlock();

  Result<void> outcome = installer_.install(request);
  installed_ = Clock::now();
  workload_ = installer_.workload() + request.routes.size();
  return outcome;
}

bool RouteKeeper::sockets_changed() {
  const Time began = Clock::now();
  if (began < next_socket_check_) return false;
  const bool changed = installer_.sockets_changed();
  next_socket_check_ = began + std::min<Duration>((Clock::now() - began) * socket_check_pause, 1s);
  return changed;
}

bool RouteKeeper::has_work() {
  bool outdated = false;
  const bool complete = events_.read(
      [&](const nlmsghdr& event) { outdated = outdated || installer_.is_outdated_by(event); });
  const bool repeats = installer_.needs_renewal() || failures_.failing();
  return outdated || !complete || request_changed_ || sockets_changed() ||
         (repeats && Clock::now() - installed_ >= reinstall_period);
}

void RouteKeeper::work() {
  std::array<pollfd, 2> watched{{{wake_.get(), POLLIN}, {events_.descriptor(), POLLIN}}};
  while (!stopping_) {
    const Time began = Clock::now();
    if (const std::lock_guard lock(installer_mutex_); has_work()) failures_.note(install());
    std::this_thread::sleep_for(std::min(Clock::now() - began, longest_rest));

    poll(watched.data(), watched.size(), socket_check_period.count());
    eventfd_t count = 0;
    eventfd_read(wake_.get(), &count);
  }
}

}  // namespace bloat::daemon
