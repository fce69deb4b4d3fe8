#pragma once

#include <string>
#include <system_error>

namespace bloat {

/// An error number, shown as the system's words for it.
struct Errno {
  int number;
};

inline std::string to_string(Errno error) { return std::system_category().message(error.number); }

}  // namespace bloat
