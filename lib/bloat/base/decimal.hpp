#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string_view>

namespace bloat {

/// Reads digits and nothing else. Leading zeros do not make the number octal.
inline std::optional<std::uint64_t> parse_decimal(std::string_view text) {
  std::uint64_t number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return number;
}

}  // namespace bloat
