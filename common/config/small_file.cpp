#include "common/config/small_file.hpp"

#include <fcntl.h>

#include <array>
#include <cerrno>

#include "bloat/base/unique_fd.hpp"

namespace bloat {

SmallFile read_small_file(const std::string& path, std::size_t limit) {
  SmallFile file;
  // Opening a named pipe would otherwise wait for a writer, and a reload would stop the traffic.
  const UniqueFd input(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK));
  if (!input || ::fstat(input.get(), &file.status) != 0 || ::fcntl(input.get(), F_SETFL, 0) != 0) {
    file.error = errno;
    if (::stat(path.c_str(), &file.status) != 0) file.status = {};
    return file;
  }
  std::array<std::uint8_t, 4096> piece{};
  while (file.error == 0) {
    const ssize_t size = ::read(input.get(), piece.data(), piece.size());
    if (size == 0) break;
    if (size > 0) file.contents.insert(file.contents.end(), piece.begin(), piece.begin() + size);
    if (size < 0 && errno != EINTR) file.error = errno;
    if (file.contents.size() > limit) file.error = EFBIG;
  }
  return file;
}

}  // namespace bloat
