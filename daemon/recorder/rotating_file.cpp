#include "daemon/recorder/rotating_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <climits>
#include <system_error>

#include "bloat/base/text.hpp"

namespace bloat::daemon {
namespace {

/// A trace holds the traffic in the clear.
constexpr mode_t trace_file_mode = 0640;

Error trace_file_error(std::string_view action, const std::string& path) {
  const std::string cause = std::generic_category().message(errno);
  return Error{
      fmt::format("cannot {} the trace file {}: {}", action, printable(path, PATH_MAX), cause)};
}

}  // namespace

Result<void> RotatingFile::move_up() const {
  const auto name = [this](unsigned age) {
    return age == 0 ? settings_.path : name_.numbered(fmt::format(".{}", age));
  };
  // Files move only up to the first missing number, so that a retry after a failure deletes none.
  unsigned age = 0;
  while (age + 1 < settings_.files && ::access(name(age).c_str(), F_OK) == 0) ++age;
  for (; age > 0; --age) {
    if (::rename(name(age - 1).c_str(), name(age).c_str()) != 0) {
      return trace_file_error("rotate", settings_.path);
    }
  }
  return {};
}

Result<void> RotatingFile::begin() {
  struct stat old {};
  const bool exists = ::stat(settings_.path.c_str(), &old) == 0;
  is_regular_ = !exists || S_ISREG(old.st_mode);
  if (is_regular_ && old.st_size > 0) {
    if (auto moved = move_up(); !moved) return moved;
  }
  // A FIFO is opened for reading too. It then needs no reader, and readers may come and go.
  const int access = S_ISFIFO(old.st_mode) ? O_RDWR : O_WRONLY;
  UniqueFd next(::open(settings_.path.c_str(),
                       access | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC | O_NOCTTY,
                       trace_file_mode));
  if (!next) return trace_file_error("open", settings_.path);
  file_ = std::move(next);
  size_ = 0;
  return {};
}

Result<void> RotatingFile::write(Bytes& octets) {
  const Bytes whole = octets;
  while (!octets.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(::write(file_.get(), octets.data(), octets.size()));
    if (count < 0) {
      Error error = trace_file_error("write", settings_.path);
      if (is_regular_ && ::ftruncate(file_.get(), static_cast<off_t>(size_)) == 0) octets = whole;
      return error;
    }
    octets = octets.subspan(count);
  }
  size_ += whole.size();
  return {};
}

}  // namespace bloat::daemon
