// Writers append to a string, whether their format is text or binary.
#pragma once

#include <fmt/core.h>

#include <iterator>
#include <string>

#include "bloat/base/cursor.hpp"

namespace bloat::trace {

template <class... Values>
void append(std::string& out, fmt::format_string<Values...> format, Values&&... values) {
  fmt::format_to(std::back_inserter(out), format, std::forward<Values>(values)...);
}

template <std::unsigned_integral T>
void append_binary(std::string& out, std::type_identity_t<T> value, std::endian order) {
  std::array<std::uint8_t, sizeof(T)> field{};
  store<T>(field, 0, value, order);
  out += as_text(field);
}

}  // namespace bloat::trace
