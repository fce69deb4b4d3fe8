#include "bloat/convert/date_text.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <ctime>

namespace bloat {

std::string format_date(std::int64_t milliseconds) {
  const std::int64_t fraction = (milliseconds % 1000 + 1000) % 1000;
  const std::time_t seconds = milliseconds / 1000 - (milliseconds % 1000 < 0 ? 1 : 0);
  std::tm time{};
  gmtime_r(&seconds, &time);
  const int year = time.tm_year + 1900;
  return fmt::format(
      "{}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z",
      year >= 0 && year <= 9999 ? fmt::format("{:04}", year) : fmt::format("{:+07}", year),
      time.tm_mon + 1, time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec, fraction);
}

std::optional<std::int64_t> parse_date(std::string_view text) {
  std::string full(text);
  if (full.ends_with('Z') && full.find('.') == std::string::npos) {
    full.insert(full.size() - 1, ".000");
  }
  const char* at = full.data() + (full.starts_with('+') ? 1 : 0);
  const char* const end = full.data() + full.size();
  std::array<int, 7> parts{};
  for (int& part : parts) {
    at = std::from_chars(at, end, part).ptr;
    if (at == end || part < -300'000'000 || part > 300'000'000) return std::nullopt;
    ++at;
  }
  const auto [year, month, day, hour, minute, second, fraction] = parts;
  std::tm time{.tm_sec = second,
               .tm_min = minute,
               .tm_hour = hour,
               .tm_mday = day,
               .tm_mon = month - 1,
               .tm_year = year - 1900};
  const auto milliseconds =
      static_cast<std::int64_t>(static_cast<std::uint64_t>(timegm(&time)) * 1000 + fraction);
  // Formatting the date again checks the separators, the ranges of the parts, and overflow.
  return format_date(milliseconds) == full ? std::optional(milliseconds) : std::nullopt;
}

}  // namespace bloat
