#include "bloat/stream/refusals.hpp"

#include <fmt/core.h>

namespace bloat::refusal {

std::string too_deep(const Limits& limits) {
  return fmt::format("values are nested deeper than the limit of {} levels", limits.depth);
}

std::string too_long(const Limits& limits) {
  return fmt::format("a value is longer than the limit of {} octets", limits.value_size);
}

std::string table_full(const Limits& limits) {
  return fmt::format("definitions take more than the limit of {} octets", limits.table_size);
}

std::string too_expansive(const Limits& limits) {
  return fmt::format("repeated names expand to more than the limit of {} times the input",
                     limits.expansion);
}

}  // namespace bloat::refusal
