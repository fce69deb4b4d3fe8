#pragma once

#include <sys/stat.h>

#include <string>

#include "bloat/base/bytes.hpp"

namespace bloat {

struct SmallFile {
  int error = 0;  ///< An errno; EFBIG if the file is larger than the limit.
  Buffer contents;
  struct stat status {};  ///< Also of a file that may not be read. Zeros if even that is hidden.
};

SmallFile read_small_file(const std::string& path, std::size_t limit);

}  // namespace bloat
