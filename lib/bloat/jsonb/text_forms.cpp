#include "bloat/jsonb/text_forms.hpp"

#include <fmt/core.h>

#include "bloat/stream/refusals.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::jsonb {
namespace {

constexpr bool is_plain_ascii(std::uint8_t octet) { return octet < 0x7f && !needs_escape(octet); }

/// Controls, line separators, the marks that reorder text, and surrogates.
constexpr bool is_better_escaped(char32_t code) {
  return code <= 0x9f || (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
         utf8::is_surrogate(code);
}

void put_escape(Output& out, char32_t code) {
  const std::size_t index =
      code < 0x80 ? escaped_characters.find(static_cast<char>(code)) : std::string_view::npos;
  if (index != std::string_view::npos) return out.put<1>('\\', escape_letters[index]);
  out.append(fmt::format("\\u{:04x}", std::uint32_t{code}));
}

}  // namespace

void put_text_string(Output& out, std::string_view text) {
  out.put('"');
  while (true) {
    std::size_t plain = 0;
    while (plain < text.size() && is_plain_ascii(text[plain])) ++plain;
    out.append(text.substr(0, plain));
    text.remove_prefix(plain);
    if (text.empty()) break;

    utf8::Character character = utf8::first_character(text);
    if (character.size == 0) {
      out.fail({std::string(refusal::bad_utf8)});
      character.size = 1;
      put_escape(out, U'\ufffd');
    } else if (is_better_escaped(character.code)) {
      put_escape(out, character.code);
    } else {
      out.append(text.substr(0, character.size));
    }
    text.remove_prefix(character.size);
  }
  out.put('"');
}

void put_text_data(Output& out, Bytes octets) {
  constexpr std::string_view alphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  out.put('"');
  while (!octets.empty()) {
    const std::size_t count = std::min<std::size_t>(octets.size(), 3);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= octets[i] << (16 - 8 * i);
    std::uint8_t* const digits = out.claim(count + 1);
    for (std::size_t i = 0; i <= count; ++i) digits[i] = alphabet[group >> (18 - 6 * i) & 63];
    octets = octets.subspan(count);
  }
  out.put('"');
}

}  // namespace bloat::jsonb
