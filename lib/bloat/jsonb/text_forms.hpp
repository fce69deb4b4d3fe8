// Strings and data as JSON text.
#pragma once

#include "bloat/stream/output.hpp"

namespace bloat::jsonb {

/// The letter after a backslash, and at the same index the character that it stands for.
inline constexpr std::string_view escape_letters = "\"\\/bfnrt";
inline constexpr std::string_view escaped_characters = "\"\\/\b\f\n\r\t";

constexpr bool needs_escape(std::uint8_t octet) {
  return octet < 0x20 || octet == '"' || octet == '\\';
}

/// Also escapes lone surrogates, and the characters that would act on a terminal. Malformed UTF-8
/// fails `out`.
void put_text_string(Output& out, std::string_view text);

/// A string in base64url (RFC 4648, section 5) without padding.
void put_text_data(Output& out, Bytes octets);

}  // namespace bloat::jsonb
