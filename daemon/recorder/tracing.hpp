#pragma once

#include <vector>

#include "daemon/recorder/recorder.hpp"

namespace bloat::daemon {

/// The daemon's traces: the one that is being written, and earlier ones that are being completed.
/// Only the destructor waits for a disk.
class Tracing {
 public:
  /// Ends the present trace, and begins another if `settings` are given. An error changes nothing.
  Result<void> replace(const std::optional<RecorderSettings>& settings);
  /// Lets go of the traces that are complete. Call it now and then.
  void reap();

  /// Null if no trace is being written.
  [[nodiscard]] Recorder* recorder() const { return current_.get(); }
  // These two count the records of all traces since the start.
  [[nodiscard]] std::uint64_t written() const { return total(&Recorder::written) + written_; }
  [[nodiscard]] std::uint64_t lost() const { return total(&Recorder::lost) + lost_; }

 private:
  [[nodiscard]] std::uint64_t total(std::uint64_t (Recorder::*count)() const) const;

  std::unique_ptr<Recorder> current_;
  std::vector<std::unique_ptr<Recorder>> closing_;
  std::uint64_t written_ = 0;
  std::uint64_t lost_ = 0;
};

}  // namespace bloat::daemon
