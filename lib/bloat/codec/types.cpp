#include "bloat/codec/types.hpp"

#include <array>

#include "bloat/base/text.hpp"

namespace bloat {
namespace {

constexpr auto framing_names =
    std::to_array<std::string_view>({"xml", "hessian", "json-b", "json-c"});

constexpr auto outcome_names = std::to_array<std::string_view>(
    {"ok", "pending", "too_large", "link_too_small", "not_bloat", "truncated", "malformed",
     "bad_length", "bad_checksum", "duplicate_fragment", "bad_fragment", "over_budget"});
static_assert(outcome_names.size() == outcome_count);

}  // namespace

std::string_view to_string(Framing framing) {
  return framing_names.at(static_cast<std::size_t>(framing));
}

std::string_view to_string(Outcome outcome) {
  return outcome_names.at(static_cast<std::size_t>(outcome));
}

std::optional<Framing> parse_framing(std::string_view name) {
  for (std::size_t i = 0; i < framing_names.size(); ++i) {
    if (equals_ignoring_case(name, framing_names[i])) return static_cast<Framing>(i);
  }
  return std::nullopt;
}

}  // namespace bloat
