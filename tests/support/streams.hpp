#pragma once

#include <algorithm>

#include "bloat/stream/input.hpp"
#include "support/choices.hpp"

namespace bloat::test {

/// `whole`, arriving at most `piece_size` octets at a time.
inline Input in_pieces(Bytes whole, std::size_t piece_size) {
  return Input([whole, piece_size](MutableBytes room) mutable -> Result<std::size_t> {
    const std::size_t size = std::min({whole.size(), room.size(), piece_size});
    std::ranges::copy(whole.first(size), room.begin());
    whole = whole.subspan(size);
    return size;
  });
}

inline Buffer to_buffer(Bytes octets) { return {octets.begin(), octets.end()}; }

inline std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (; times > 0; --times) result += text;
  return result;
}

/// Near a power of two, where encodings change their form, with either sign.
inline std::int64_t any_integer(Choices& choices) {
  const std::uint64_t magnitude = (std::uint64_t{1} << choices.up_to(63)) + choices.up_to(4) - 2;
  return static_cast<std::int64_t>(choices.one_in(2) ? 0 - magnitude : magnitude);
}

/// Characters of every length and some that need escapes, and a lone surrogate.
inline std::string any_text(Choices& choices) {
  std::string text;
  for (std::size_t count = choices.up_to(4); count > 0; --count) {
    const auto part = choices.pick<std::string_view>(
        {"a", "$ref", "\"\\", "\n\x1b", {"\0", 1}, "é", "€", "\U0001f600", "\xed\xa0\x80-"});
    text += repeated(part, choices.one_in(16) ? choices.up_to(1100) : 1);
  }
  return text;
}

}  // namespace bloat::test
