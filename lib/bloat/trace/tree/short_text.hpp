// A trace is mostly names and small numbers, for which a call to memcpy costs more than the copy.
#pragma once

#include <fmt/format.h>

#include "bloat/stream/output.hpp"

namespace bloat::trace {

/// Copies the first and the last `Count` characters, which may overlap.
template <std::size_t Count>
void copy_both_ends(std::string_view text, std::uint8_t* out) {
  std::memcpy(out, text.data(), Count);
  std::memcpy(out + text.size() - Count, text.data() + text.size() - Count, Count);
}

/// Copies `text` to `out`, and returns the end of the copy.
[[gnu::always_inline]] inline std::uint8_t* copy_short(std::string_view text, std::uint8_t* out) {
  const std::size_t size = text.size();
  if (size > 16) {
    std::memcpy(out, text.data(), size);
  } else if (size >= 8) {
    copy_both_ends<8>(text, out);
  } else if (size >= 4) {
    copy_both_ends<4>(text, out);
  } else if (size >= 2) {
    copy_both_ends<2>(text, out);
  } else if (size == 1) {
    *out = text.front();
  }
  return out + size;
}

/// Appends all the pieces, which are string views, with one check for room.
[[gnu::always_inline]] inline void put_pieces(Output& out, const auto&... pieces) {
  std::uint8_t* next = out.claim((pieces.size() + ...));
  ((next = copy_short(pieces, next)), ...);
}

void put_decimal(Output& out, std::integral auto number) {
  const fmt::format_int digits(number);
  put_pieces(out, std::string_view(digits.data(), digits.size()));
}

}  // namespace bloat::trace
