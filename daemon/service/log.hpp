// Lines on standard error, with priorities when that is the journal. Any thread may log.
//
// Each format string has a rate limit of its own, and a message that is suppressed or below the
// level is never formatted. So pass values rather than their text: whatever has a to_string() in
// our namespaces, and Errno, can be an argument.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <type_traits>

#include "common/config/log_level.hpp"
#include "common/text/errno.hpp"

namespace bloat::daemon {

namespace log {

void set_level(LogLevel level);

namespace detail {

/// Nothing if the message is to be left out; otherwise how many like it were, since the last.
std::optional<std::uint64_t> admit(LogLevel level, const char* format);
void write(LogLevel level, std::uint64_t suppressed, fmt::string_view format,
           fmt::format_args arguments);

template <class T>
concept HasText = requires(const T& value) {
  to_string(value);
};

template <class T>
decltype(auto) shown(const T& value) {
  if constexpr (HasText<T>) {
    return to_string(value);
  } else {
    return value;
  }
}

}  // namespace detail

template <class... Args>
using Format = fmt::format_string<decltype(detail::shown(std::declval<const Args&>()))...>;

template <class... Args>
void at(LogLevel level, Format<Args...> format, const Args&... arguments) {
  const fmt::string_view text = format;
  if (const auto suppressed = detail::admit(level, text.data())) {
    detail::write(level, *suppressed, text, fmt::make_format_args(detail::shown(arguments)...));
  }
}

template <class... Args>
void error(Format<Args...> format, const Args&... arguments) {
  at(LogLevel::error, format, arguments...);
}

template <class... Args>
void warning(Format<Args...> format, const Args&... arguments) {
  at(LogLevel::warning, format, arguments...);
}

template <class... Args>
void info(Format<Args...> format, const Args&... arguments) {
  at(LogLevel::info, format, arguments...);
}

template <class... Args>
void debug(Format<Args...> format, const Args&... arguments) {
  at(LogLevel::debug, format, arguments...);
}

}  // namespace log
}  // namespace bloat::daemon
