#include "daemon/system/resolver.hpp"

#include <netdb.h>
#include <sys/eventfd.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "daemon/system/direct_lookup.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// Several, so that a name whose servers do not answer holds up no other.
constexpr int max_resolver_threads = 4;
/// How long the C library has before the direct lookup starts. That is enough for /etc/hosts, a
/// cache, or a server behind a tunnel that works.
constexpr std::chrono::milliseconds library_head_start{400};

/// Such a name is an address, as in "fe80::2%eth1".
bool has_zone(const HostName& host) { return host.name.find('%') != std::string::npos; }

Resolver::Answer resolve(const HostName& host, int family) {
  if (has_zone(host)) {
    if (const auto address = resolve_zone(host)) return std::vector{*address};
    return Error{"there is no device " + host.name.substr(host.name.find('%') + 1)};
  }
  const addrinfo hints{.ai_family = family, .ai_socktype = SOCK_DGRAM};
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(host.name.c_str(), nullptr, &hints, &first)) {
    return Error{gai_strerror(error)};
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);
  std::vector<SocketAddress> addresses;
  for (const addrinfo* at = first; at != nullptr; at = at->ai_next) {
    addresses.push_back(SocketAddress::from_native(*at->ai_addr));
    addresses.back().port = host.port;
  }
  return addresses;
}

}  // namespace

/// Each name is looked up in two ways, which have threads of their own so that neither waits for
/// the other. The first success is the answer, or else the C library's failure.
struct Resolver::Shared {
  struct Lookup {
    HostName host;
    Time asked;
    int ways_open = 0;
    bool answered = false;
    std::optional<Error> failure;
  };
  struct Way {
    std::deque<std::shared_ptr<Lookup>> questions;
    int threads = 0;
  };
  using Lock = std::unique_lock<std::mutex>;

  Shared(int wanted_family, SocketMark own_mark) : family(wanted_family), mark(own_mark) {}

  void work(Way& way) {
    Lock lock(mutex);
    while (!way.questions.empty()) {
      const std::shared_ptr<Lookup> lookup = std::move(way.questions.front());
      way.questions.pop_front();
      if (lookup->answered) continue;
      &way == &by_library ? ask_library(*lookup, lock) : ask_directly(*lookup, lock);
      if (--lookup->ways_open == 0 && lookup->failure) conclude(*lookup, *lookup->failure);
      progress.notify_all();
    }
    --way.threads;
  }

  void ask_library(Lookup& lookup, Lock& lock) {
    lock.unlock();
    Answer answer = resolve(lookup.host, family);
    lock.lock();
    if (answer) return conclude(lookup, std::move(answer));
    lookup.failure = answer.error();
  }

  void ask_directly(Lookup& lookup, Lock& lock) {
    progress.wait_until(lock, lookup.asked + library_head_start,
                        [&lookup] { return lookup.answered || lookup.failure; });
    if (lookup.answered) return;
    lock.unlock();
    std::vector<SocketAddress> addresses;
    for (const IpAddress& address : look_up_directly(lookup.host.name, family, mark)) {
      addresses.push_back({address, lookup.host.port});
    }
    lock.lock();
    if (!addresses.empty()) conclude(lookup, std::move(addresses));
  }

  void conclude(Lookup& lookup, Answer answer) {
    if (std::exchange(lookup.answered, true)) return;
    answers.emplace_back(lookup.host, std::move(answer));
    eventfd_write(answered.get(), 1);
  }

  const int family;
  const SocketMark mark;
  const UniqueFd answered{or_throw(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "eventfd")};
  std::mutex mutex;
  std::condition_variable progress;
  Way by_library;
  Way direct;
  std::vector<std::pair<HostName, Answer>> answers;
};

Resolver::Resolver(EventLoop& loop, int family, SocketMark mark, Handler handler)
    : shared_(std::make_shared<Shared>(family, mark)),
      handler_(std::move(handler)),
      watch_(loop, shared_->answered.get(), [this] { report(); }) {}

Resolver::~Resolver() {
  const std::lock_guard lock(shared_->mutex);
  shared_->by_library.questions.clear();
  shared_->direct.questions.clear();
}

void Resolver::look_up(const HostName& host) {
  if (!pending_.insert(host).second) return;
  const auto lookup = std::make_shared<Shared::Lookup>(Shared::Lookup{host, Clock::now()});
  const std::lock_guard lock(shared_->mutex);
  for (Shared::Way* way : {&shared_->by_library, &shared_->direct}) {
    if (way == &shared_->direct && (shared_->mark == SocketMark::none || has_zone(host))) continue;
    ++lookup->ways_open;
    way->questions.push_back(lookup);
    if (way->threads == max_resolver_threads) continue;
    std::thread([shared = shared_, way] { shared->work(*way); }).detach();
    ++way->threads;
  }
}

void Resolver::report() {
  decltype(shared_->answers) answers;
  {
    const std::lock_guard lock(shared_->mutex);
    eventfd_t count = 0;
    eventfd_read(shared_->answered.get(), &count);
    answers.swap(shared_->answers);
  }
  for (const auto& [host, answer] : answers) {
    pending_.erase(host);
    handler_(host, answer);
  }
}

}  // namespace bloat::daemon
