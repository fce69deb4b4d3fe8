#include "common/status/discovery.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "bloat/base/text.hpp"
#include "common/status/identity.hpp"

namespace bloat {
namespace {

/// A daemon whose queue of callers is full soon has room again. An impostor's may stay full.
constexpr int connect_rounds = 20;
constexpr std::chrono::milliseconds connect_pause{10};

/// Adds the process that listens at `place`. False if the socket's queue is full.
bool add_listener(const StatusSocket& place, Listeners& listeners) {
  const UniqueFd socket(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (connect_to(socket.get(), place) != 0) return errno != EAGAIN;
  if (const auto process = credentials_of_peer(socket.get())) {
    (may_be_daemon(*process) ? listeners.daemons : listeners.impostors)
        .push_back({place, *process});
  }
  return true;
}

}  // namespace

std::optional<std::string> Listeners::warning() const {
  if (impostors.empty()) return std::nullopt;
  const StatusListener& first = impostors.front();
  return fmt::format(
      "ignoring process {} of user {}{}: it claims to be the daemon of {}, but lacks the "
      "privileges of one",
      first.process.pid, first.process.uid,
      impostors.size() > 1 ? fmt::format(" (and {} more sockets)", impostors.size() - 1) : "",
      printable(first.socket.interface));
}

Result<Listeners> find_listeners() {
  auto waiting = find_status_sockets();
  if (!waiting) return waiting.error();
  Listeners listeners;
  for (int round = 0; round < connect_rounds && !waiting->empty(); ++round) {
    if (round > 0) std::this_thread::sleep_for(connect_pause);
    std::erase_if(*waiting,
                  [&](const StatusSocket& place) { return add_listener(place, listeners); });
  }
  std::ranges::sort(listeners.daemons, {}, &StatusListener::socket);
  return listeners;
}

Result<std::vector<StatusListener>> choose_daemons(const Listeners& listeners,
                                                   const std::optional<std::string>& interface) {
  if (listeners.daemons.empty()) return Error{"no bloatd is running in this network namespace"};
  std::vector<StatusListener> chosen;
  std::string names;
  for (const StatusListener& daemon : listeners.daemons) {
    names += " " + daemon.socket.interface;
    if (!interface || daemon.socket.interface == *interface) chosen.push_back(daemon);
  }
  if (chosen.empty()) {
    return Error{fmt::format("no bloatd has an interface '{}' in this network namespace; try:{}",
                             printable(interface.value_or("")), printable(names, 200))};
  }
  const auto twin = std::ranges::adjacent_find(
      chosen, {}, [](const StatusListener& daemon) { return daemon.socket.interface; });
  if (twin != chosen.end()) {
    return Error{fmt::format("two programs claim to be the daemon of {}; `ss -xlp` shows them",
                             printable(twin->socket.interface))};
  }
  return chosen;
}

}  // namespace bloat
