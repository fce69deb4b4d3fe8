#include "daemon/recorder/recorder.hpp"

#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>

#include "daemon/recorder/scribe.hpp"

namespace bloat::daemon {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t queue_capacity = std::size_t{8} << 20;
/// The thread looks for work by itself, since waking it would cost the packet loop a system call.
constexpr auto idle_pause = 50ms;
constexpr auto busy_pause = 2ms;
constexpr auto closing_patience = 2s;

}  // namespace

/// Shared with the thread, which may be stuck on a disk for longer than the Recorder lives.
struct Recorder::State {
  explicit State(const RecorderSettings& settings) : scribe(settings) {}

  void record(TraceEvent event) noexcept {
    ::clock_gettime(CLOCK_REALTIME, &event.time);
    if (!queue.push(event)) ++lost;
  }

  void run() {
    for (bool is_last = false; !is_last;) {
      const std::uint64_t before = written;
      write_queue();
      std::unique_lock lock(mutex);
      is_last = changed.wait_for(lock, written == before ? idle_pause : busy_pause,
                                 [this] { return is_closing; });
    }
    write_queue();
    std::ignore = scribe.end();
    const std::lock_guard lock(mutex);
    has_closed = true;
    changed.notify_all();
  }

  void write_queue() {
    if (is_failing) save();
    while (const auto event = queue.take()) {
      if (is_failing) {
        ++lost;
        continue;
      }
      scribe.add(*event);
      ++unsaved;
      if (scribe.is_full()) save();
    }
    if (!is_failing) save();
  }

  void save() {
    const auto saved = scribe.save();
    if (saved) written += std::exchange(unsaved, 0);
    const bool was_failing = std::exchange(is_failing, !saved);
    if (!is_failing || was_failing) return;
    const std::lock_guard lock(mutex);
    error = saved.error();
  }

  EventQueue queue{queue_capacity};
  std::atomic<std::uint64_t> written = 0;
  std::atomic<std::uint64_t> lost = 0;

  // The thread's own.
  Scribe scribe;
  std::uint64_t unsaved = 0;
  bool is_failing = false;

  std::mutex mutex;  // Never held during a write.
  std::condition_variable changed;
  std::optional<Error> error;
  bool is_closing = false;
  bool has_closed = false;
  std::thread thread;
};

Result<std::unique_ptr<Recorder>> Recorder::open(const RecorderSettings& settings) {
  auto state = std::make_shared<State>(settings);
  if (const auto begun = state->scribe.begin(); !begun) return begun.error();
  // A thread inherits the signal mask. This also makes SIGPIPE and SIGXFSZ plain errors for it.
  sigset_t all;
  sigset_t before;
  ::sigfillset(&all);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  state->thread = std::thread([state] { state->run(); });
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return std::unique_ptr<Recorder>(new Recorder(std::move(state)));
}

Recorder::Recorder(std::shared_ptr<State> state) : state_(std::move(state)) {}

Recorder::~Recorder() {
  close();
  std::unique_lock lock(state_->mutex);
  const bool in_time =
      state_->changed.wait_for(lock, closing_patience, [this] { return state_->has_closed; });
  lock.unlock();
  in_time ? state_->thread.join() : state_->thread.detach();
}

void Recorder::close() {
  const std::lock_guard lock(state_->mutex);
  state_->is_closing = true;
  state_->changed.notify_all();
}

bool Recorder::has_closed() const {
  const std::lock_guard lock(state_->mutex);
  return state_->has_closed;
}

void Recorder::packet(Way way, Bytes packet) noexcept {
  state_->record({.way = way, .octets = packet});
}

void Recorder::dropped_packet(Way way, Bytes packet, std::string_view reason) noexcept {
  state_->record({.way = way, .reason = reason, .octets = packet});
}

void Recorder::dropped_datagram(Way way, Bytes datagram, std::string_view reason) noexcept {
  state_->record({.way = way, .is_datagram = true, .reason = reason, .octets = datagram});
}

std::uint64_t Recorder::written() const noexcept { return state_->written; }
std::uint64_t Recorder::lost() const noexcept { return state_->lost; }

std::optional<Error> Recorder::take_error() {
  const std::unique_lock lock(state_->mutex, std::try_to_lock);
  return lock ? std::exchange(state_->error, std::nullopt) : std::nullopt;
}

}  // namespace bloat::daemon
