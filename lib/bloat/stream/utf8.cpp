#include "bloat/stream/utf8.hpp"

#include <array>

#include "bloat/base/text.hpp"

namespace bloat::utf8 {

Character first_character(std::string_view text) {
  const auto lead = static_cast<std::uint8_t>(text.front());
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = sequence_size(lead);
  if (size == 1 || size > text.size() || lead > 0xf4) return {};
  char32_t code = lead & (0x7f >> size);
  for (const char octet : text.substr(1, size - 1)) {
    if ((octet & 0xc0) != 0x80) return {};
    code = code << 6 | (octet & 0x3f);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  if (code < smallest[size] || code > 0x10ffff) return {};
  return {code, size};
}

bool is_valid(std::string_view text) {
  if (is_ascii(text)) return true;
  while (!text.empty()) {
    const Character character = first_character(text);
    if (character.size == 0 || is_surrogate(character.code)) return false;
    text.remove_prefix(character.size);
  }
  return true;
}

void append_joining(std::string& text, char32_t code) {
  if (code >= 0xdc00 && code <= 0xdfff && text.size() >= 3) {
    const char32_t high = first_character(std::string_view(text).substr(text.size() - 3)).code;
    if (high >= 0xd800 && high <= 0xdbff) {
      text.resize(text.size() - 3);
      code = 0x10000 + ((high & 0x3ff) << 10 | (code & 0x3ff));
    }
  }
  append_utf8(text, code);
}

}  // namespace bloat::utf8
