#include "daemon/recorder/tracing.hpp"

namespace bloat::daemon {
namespace {

/// Each trace that is stuck on its disk holds a thread and a queue.
constexpr std::size_t max_closing_traces = 4;

}  // namespace

Result<void> Tracing::replace(const std::optional<RecorderSettings>& settings) {
  reap();
  std::unique_ptr<Recorder> next;
  if (settings) {
    if (closing_.size() >= max_closing_traces) {
      return Error{"cannot begin another trace while earlier ones are stuck on their disks"};
    }
    auto opened = Recorder::open(*settings);
    if (!opened) return opened.error();
    next = std::move(*opened);
  }
  if (current_) {
    current_->close();
    closing_.push_back(std::move(current_));
  }
  current_ = std::move(next);
  return {};
}

void Tracing::reap() {
  std::erase_if(closing_, [this](const auto& recorder) {
    if (!recorder->has_closed()) return false;
    written_ += recorder->written();
    lost_ += recorder->lost();
    return true;
  });
}

std::uint64_t Tracing::total(std::uint64_t (Recorder::*count)() const) const {
  std::uint64_t sum = current_ ? (*current_.*count)() : 0;
  for (const auto& recorder : closing_) sum += (*recorder.*count)();
  return sum;
}

}  // namespace bloat::daemon
