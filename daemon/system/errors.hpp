#pragma once

#include <cerrno>
#include <string>
#include <string_view>
#include <system_error>

#include "bloat/base/result.hpp"

namespace bloat::daemon {

inline std::string describe_errno(int number) { return std::system_category().message(number); }

/// "cannot ACTION: reason", with advice if the reason is a lack of privileges.
inline Error cannot(std::string_view action, int number = errno) {
  std::string cause = "cannot " + std::string(action) + ": " + describe_errno(number);
  if (number == EPERM || number == EACCES) {
    cause += " (run bloatd as root, or give it CAP_NET_ADMIN and CAP_NET_RAW)";
  }
  return {cause};
}

/// For calls that fail only when the machine is out of descriptors or memory.
inline int or_throw(int result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::system_category(), call);
  return result;
}

}  // namespace bloat::daemon
