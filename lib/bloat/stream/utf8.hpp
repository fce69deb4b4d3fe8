// The strings of the value formats are UTF-8 in which a surrogate without a partner, which both
// Hessian and JSON's escapes can express, keeps its three-octet form.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace bloat::utf8 {

constexpr bool is_surrogate(char32_t code) { return code >= 0xd800 && code <= 0xdfff; }
constexpr char32_t high_surrogate(char32_t code) { return 0xd7c0 + (code >> 10); }
constexpr char32_t low_surrogate(char32_t code) { return 0xdc00 + (code & 0x3ff); }

/// The length of the sequence that `lead` begins, if it begins one.
constexpr std::size_t sequence_size(std::uint8_t lead) {
  return 1 + (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
}

inline bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  if (text.size() < sizeof bits) {
    for (const char c : text) bits |= static_cast<std::uint8_t>(c);
  } else {
    // The last word may overlap the one before it.
    const std::size_t last = text.size() - sizeof bits;
    std::memcpy(&bits, text.data() + last, sizeof bits);
    for (std::uint64_t at = 0, word = 0; at < last; at += sizeof word) {
      std::memcpy(&word, text.data() + at, sizeof word);
      bits |= word;
    }
  }
  return (bits & 0x8080'8080'8080'8080) == 0;
}

struct Character {
  char32_t code = 0;
  std::size_t size = 0;  ///< 0 if the octets are malformed.
};

/// The character, or surrogate, at the start of `text`, which is not empty.
Character first_character(std::string_view text);

/// Whether `text` is strict UTF-8, which has no surrogates.
bool is_valid(std::string_view text);

/// Appends a character; a low surrogate joins a high one at the end of `text`.
void append_joining(std::string& text, char32_t code);

}  // namespace bloat::utf8
