// The checks of Limits and the error messages that the Hessian and JSON readers share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "bloat/stream/limits.hpp"

namespace bloat::refusal {

/// What a name counts for against Limits::table_size.
constexpr std::size_t table_cost(std::string_view name) { return name.size() + 64; }

constexpr bool expands_too_far(const Limits& limits, std::uint64_t expanded, std::uint64_t read) {
  constexpr std::uint64_t allowance = 1 << 20;
  return expanded > allowance && (expanded - allowance) / (read + 1) >= limits.expansion;
}

inline constexpr std::string_view truncated = "the input ends inside a value (was it cut short?)";
inline constexpr std::string_view bad_utf8 = "a string is not valid UTF-8";

std::string too_deep(const Limits& limits);
std::string too_long(const Limits& limits);
std::string table_full(const Limits& limits);
std::string too_expansive(const Limits& limits);

}  // namespace bloat::refusal
