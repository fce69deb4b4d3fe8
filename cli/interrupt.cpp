#include "cli/interrupt.hpp"

#include <poll.h>

#include <array>
#include <csignal>

namespace bloat::cli {
namespace {

constexpr std::array interrupts{SIGINT, SIGTERM, SIGHUP};

volatile std::sig_atomic_t has_been_interrupted = 0;

}  // namespace

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { has_been_interrupted = 1; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  for (const int signal : interrupts) {
    struct sigaction before {};
    ::sigaction(signal, &action, &before);
    if (signal == SIGHUP && before.sa_handler == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // nohup.
  }
}

bool is_interrupted() { return has_been_interrupted != 0; }

bool is_readable(int descriptor) {
  pollfd wanted{descriptor, POLLIN};
  return ::poll(&wanted, 1, 0) > 0;
}

void await_readable(int descriptor, std::optional<std::chrono::milliseconds> timeout) {
  // Signals are blocked until ppoll() begins, so that none arrives between the check and the wait.
  sigset_t blocked;
  sigset_t before;
  ::sigemptyset(&blocked);
  for (const int signal : interrupts) ::sigaddset(&blocked, signal);
  ::sigprocmask(SIG_BLOCK, &blocked, &before);
  const auto milliseconds = timeout.value_or(std::chrono::milliseconds()).count();
  const timespec limit{milliseconds / 1000, milliseconds % 1000 * 1'000'000};
  pollfd wanted{descriptor, POLLIN};
  if (!is_interrupted()) ::ppoll(&wanted, 1, timeout ? &limit : nullptr, &before);
  ::sigprocmask(SIG_SETMASK, &before, nullptr);
}

}  // namespace bloat::cli
