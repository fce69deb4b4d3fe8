#include "daemon/system/event_loop.hpp"

#include <sys/epoll.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>

#include <array>
#include <csignal>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

timespec to_timespec(Duration duration) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(duration);
  return {seconds.count(), std::chrono::nanoseconds(duration - seconds).count()};
}

int open_signals(std::initializer_list<int> signals) {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : signals) sigaddset(&set, signal);
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
  return or_throw(signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC), "signalfd");
}

}  // namespace

EventLoop::Watch::Watch(EventLoop& loop, int descriptor, Handler handler)
    : loop_(loop), descriptor_(descriptor), handler_(std::move(handler)) {
  epoll_event event{.events = EPOLLIN, .data = {.ptr = this}};
  or_throw(epoll_ctl(loop_.epoll_.get(), EPOLL_CTL_ADD, descriptor_, &event), "epoll_ctl");
}

EventLoop::Watch::~Watch() {
  epoll_ctl(loop_.epoll_.get(), EPOLL_CTL_DEL, descriptor_, nullptr);
  loop_.watch_ended_ = true;
}

void EventLoop::Watch::set_paused(bool paused) {
  if (std::exchange(paused_, paused) != paused) update();
}

void EventLoop::Watch::set_wants_writable(bool wanted) {
  if (std::exchange(wants_writable_, wanted) != wanted) update();
}

void EventLoop::Watch::update() {
  epoll_event event{.events = (paused_ ? 0U : EPOLLIN) | (wants_writable_ ? EPOLLOUT : 0U),
                    .data = {.ptr = this}};
  or_throw(epoll_ctl(loop_.epoll_.get(), EPOLL_CTL_MOD, descriptor_, &event), "epoll_ctl");
}

EventLoop::EventLoop() : epoll_(or_throw(epoll_create1(EPOLL_CLOEXEC), "epoll_create1")) {}

void EventLoop::run() {
  std::array<epoll_event, 16> events;
  while (!stopped_) {
    const int count = epoll_wait(epoll_.get(), events.data(), events.size(), -1);
    if (count < 0 && errno != EINTR) or_throw(count, "epoll_wait");
    now_ = Clock::now();
    // Once a watch has ended, the remaining events may name it. The others will be reported again.
    watch_ended_ = false;
    for (int i = 0; i < count && !watch_ended_; ++i) {
      static_cast<Watch*>(events[i].data.ptr)->handler_();
    }
  }
}

Timer::Timer(EventLoop& loop, EventLoop::Handler handler)
    : timer_(or_throw(timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC), "timerfd")),
      watch_(loop, timer_.get(), [this, handler = std::move(handler)] {
        std::uint64_t expirations = 0;
        if (read(timer_.get(), &expirations, sizeof expirations) < 0) return;
        running_ = false;
        handler();
      }) {}

void Timer::start_once(Duration delay) {
  if (!running_) arm(delay, Duration::zero());
}

void Timer::arm(Duration delay, Duration period) {
  const itimerspec times{.it_interval = to_timespec(period), .it_value = to_timespec(delay)};
  or_throw(timerfd_settime(timer_.get(), 0, &times, nullptr), "timerfd_settime");
  running_ = true;
}

Signals::Signals(EventLoop& loop, std::initializer_list<int> signals,
                 std::function<void(int)> handler)
    : signals_(open_signals(signals)),
      watch_(loop, signals_.get(), [this, handler = std::move(handler)] {
        signalfd_siginfo signal{};
        if (read(signals_.get(), &signal, sizeof signal) < 0) return;
        handler(static_cast<int>(signal.ssi_signo));
      }) {}

}  // namespace bloat::daemon
