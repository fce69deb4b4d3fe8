#pragma once

#include "bloat/base/unique_fd.hpp"
#include "daemon/recorder/recorder.hpp"

namespace bloat::daemon {

/// PATH, and behind it PATH.1, PATH.2 and so on. A pipe or a device is only written to.
class RotatingFile {
 public:
  explicit RotatingFile(RecorderSettings settings) : settings_(std::move(settings)) {}

  /// Moves the files up by one, unless PATH is empty, and starts PATH anew.
  Result<void> begin();

  /// Takes as much as it can write off the front of `octets`. A regular file gets all or nothing,
  /// so that a full disk leaves no half record.
  Result<void> write(Bytes& octets);

  /// Octets that it takes before it is due to be replaced.
  [[nodiscard]] std::uint64_t room() const {
    return is_regular_ ? settings_.file_size - std::min(size_, settings_.file_size) : UINT64_MAX;
  }

 private:
  Result<void> move_up() const;

  RecorderSettings settings_;
  UniqueFd file_;
  bool is_regular_ = true;
  std::uint64_t size_ = 0;
};

}  // namespace bloat::daemon
