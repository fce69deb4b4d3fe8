#pragma once

#include "bloat/base/unique_fd.hpp"
#include "bloat/trace/output_name.hpp"
#include "daemon/recorder/recorder.hpp"

namespace bloat::daemon {

/// The file PATH, whose predecessors are kept as PATH.1, PATH.2 and so on. A compression's
/// extension stays last. A pipe or a device is not rotated.
class RotatingFile {
 public:
  RotatingFile(RecorderSettings settings, trace::OutputName name)
      : settings_(std::move(settings)), name_(std::move(name)) {}

  /// Moves the files up by one, unless PATH is empty, and starts PATH anew.
  Result<void> begin();

  /// Takes as much as it can write off the front of `octets`. A regular file gets all or nothing,
  /// so that a full disk leaves no half record.
  Result<void> write(Bytes& octets);

  /// How many more octets the file takes before the next one should begin.
  [[nodiscard]] std::uint64_t room() const {
    return is_regular_ ? settings_.file_size - std::min(size_, settings_.file_size) : UINT64_MAX;
  }

 private:
  Result<void> move_up() const;

  RecorderSettings settings_;
  trace::OutputName name_;
  UniqueFd file_;
  bool is_regular_ = true;
  std::uint64_t size_ = 0;
};

}  // namespace bloat::daemon
