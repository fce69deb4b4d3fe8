// Hessian's dates, which count milliseconds since 1970, as ISO 8601 text in UTC.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bloat {

/// Years outside 0 to 9999 have a sign and at least six digits, as in JavaScript.
std::string format_date(std::int64_t milliseconds);

/// Takes what format_date() writes, with or without the milliseconds.
std::optional<std::int64_t> parse_date(std::string_view text);

}  // namespace bloat
