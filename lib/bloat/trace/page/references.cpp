#include "bloat/trace/page/references.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstring>
#include <optional>

#include "bloat/simd/base64.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace::page {
namespace {

constexpr char reference_start = '\x01';
constexpr char reference_end = '\x02';
/// Shorter base64 is not worth the search.
constexpr std::size_t min_referred_size = 32;

bool is_base64_character(char c) {
  static constexpr auto table = [] {
    std::array<bool, 256> members{};
    for (const char member :
         std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=")) {
      members[static_cast<std::uint8_t>(member)] = true;
    }
    return members;
  }();
  return table[static_cast<std::uint8_t>(c)];
}

/// The octets of `frame` whose base64 is exactly `word`.
std::optional<Bytes> find_encoded(std::string_view word, Bytes frame) {
  Buffer octets(word.size() / 4 * 3);
  const auto size = base64_decode(word, octets.data());
  if (!size) return std::nullopt;
  const void* const place = ::memmem(frame.data(), frame.size(), octets.data(), *size);
  if (place == nullptr) return std::nullopt;
  const Bytes found(static_cast<const std::uint8_t*>(place), *size);
  std::string again;
  append_base64(again, found);
  return again == word ? std::optional(found) : std::nullopt;
}

/// Takes a number and the character `end` off the front of `text`.
std::optional<std::size_t> take_number(std::string_view& text, char end) {
  std::size_t number = 0;
  const auto [after, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  text.remove_prefix(after - text.data());
  if (error != std::errc() || !text.starts_with(end)) return std::nullopt;
  text.remove_prefix(1);
  return number;
}

}  // namespace

void append_with_references(std::string& out, std::string_view text, Bytes frame,
                            std::size_t frame_offset) {
  const char* copied = text.begin();
  for (const char* next = copied; next != text.end() && !frame.empty();) {
    const char* const start = std::find_if(next, text.end(), is_base64_character);
    next = std::find_if_not(start, text.end(), is_base64_character);
    const std::string_view word(start, next);
    const auto found = word.size() >= min_referred_size ? find_encoded(word, frame) : std::nullopt;
    if (!found) continue;
    out.append(copied, start);
    append(out, "{}{},{}{}", reference_start, frame_offset + (found->data() - frame.data()),
           found->size(), reference_end);
    copied = next;
  }
  out.append(copied, text.end());
}

bool expand_next_reference(std::string_view& text, Bytes frames, std::string& out) {
  const std::string_view before = text.substr(0, text.find(reference_start));
  out += before;
  text.remove_prefix(before.size());
  if (text.empty()) return true;
  text.remove_prefix(1);
  const auto offset = take_number(text, ',');
  const auto size = take_number(text, reference_end);
  if (!offset || !size || *offset > frames.size() || *size > frames.size() - *offset) return false;
  append_base64(out, frames.subspan(*offset, *size));
  return true;
}

}  // namespace bloat::trace::page
