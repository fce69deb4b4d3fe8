#include "bloat/base/result.hpp"

#include <fmt/core.h>

namespace bloat {

std::string Error::message(std::string_view source) const {
  if (line && source.empty()) return fmt::format("line {}: {}", *line, cause);
  if (line) return fmt::format("{}:{}: {}", source, *line, cause);
  const std::string placed = offset ? fmt::format("offset {}: {}", *offset, cause) : cause;
  return source.empty() ? placed : fmt::format("{}: {}", source, placed);
}

}  // namespace bloat
