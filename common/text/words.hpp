// Small readings of what people type.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bloat/base/decimal.hpp"

namespace bloat {

std::string lower_case(std::string_view text);

/// From 1 to `longest` letters, digits, dots, hyphens and underscores: safe to show anywhere.
bool is_plain_name(std::string_view text, std::size_t longest);

/// printable(), unless the text has as many hex digits in a row as half a key: one that was pasted
/// in the wrong place must not reach the log.
std::string quotable(std::string_view text, std::size_t limit = 80);

/// The pieces between any of `separators`, trimmed, without the empty ones.
std::vector<std::string_view> split_at_any(std::string_view text, std::string_view separators);

/// The one of `names` that takes the fewest edits to reach from `word`.
std::string_view nearest_name(std::string_view word, std::span<const std::string_view> names);

}  // namespace bloat
