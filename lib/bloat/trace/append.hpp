#pragma once

#include <fmt/core.h>

#include <iterator>
#include <string>

#include "bloat/base/cursor.hpp"
#include "bloat/stream/output.hpp"

namespace bloat::trace {

template <class... Values>
void append(std::string& out, fmt::format_string<Values...> format, Values&&... values) {
  fmt::format_to(std::back_inserter(out), format, std::forward<Values>(values)...);
}

template <std::unsigned_integral T>
void append_binary(Output& out, std::type_identity_t<T> value, std::endian order) {
  store<T>({out.claim(sizeof(T)), sizeof(T)}, 0, value, order);
}

inline void append_octets(Buffer& out, Bytes octets) {
  out.insert(out.end(), octets.begin(), octets.end());
}

}  // namespace bloat::trace
