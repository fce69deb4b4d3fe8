#include "daemon/system/resolver.hpp"

#include <netdb.h>
#include <sys/eventfd.h>

#include <deque>
#include <mutex>
#include <thread>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

// So that a few names whose servers do not answer hold up no others.
constexpr int max_resolver_threads = 4;

Resolver::Answer resolve(const HostName& host, int family) {
  const addrinfo hints{.ai_family = family, .ai_socktype = SOCK_DGRAM};
  addrinfo* first = nullptr;
  if (const int error = getaddrinfo(host.name.c_str(), nullptr, &hints, &first)) {
    return Error{gai_strerror(error)};
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(first, freeaddrinfo);
  std::vector<SocketAddress> addresses;
  for (const addrinfo* at = first; at != nullptr; at = at->ai_next) {
    addresses.push_back({SocketAddress::from_native(*at->ai_addr).address, host.port});
  }
  return addresses;
}

}  // namespace

struct Resolver::Shared {
  explicit Shared(int wanted_family) : family(wanted_family) {}

  void work() {
    std::unique_lock lock(mutex);
    while (!questions.empty()) {
      const HostName host = std::move(questions.front());
      questions.pop_front();
      lock.unlock();
      Answer answer = resolve(host, family);
      lock.lock();
      answers.emplace_back(host, std::move(answer));
      eventfd_write(answered.get(), 1);
    }
    --threads;
  }

  const int family;
  const UniqueFd answered{or_throw(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "eventfd")};
  std::mutex mutex;
  std::deque<HostName> questions;
  std::vector<std::pair<HostName, Answer>> answers;
  int threads = 0;
};

Resolver::Resolver(EventLoop& loop, int family, SocketMark /*mark*/, Handler handler)
    : shared_(std::make_shared<Shared>(family)),
      handler_(std::move(handler)),
      watch_(loop, shared_->answered.get(), [this] { report(); }) {}

Resolver::~Resolver() {
  const std::lock_guard lock(shared_->mutex);
  shared_->questions.clear();
}

void Resolver::look_up(const HostName& host) {
  if (!pending_.insert(host).second) return;
  const std::lock_guard lock(shared_->mutex);
  shared_->questions.push_back(host);
  if (shared_->threads == max_resolver_threads) return;
  std::thread([shared = shared_] { shared->work(); }).detach();
  ++shared_->threads;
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
