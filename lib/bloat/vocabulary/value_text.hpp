// Attribute values as canonical text. No spelling has a character that XML or JSON would escape.
//
//   formatted_size(value)      The number of characters.
//   format_value(value, out)   Writes them and returns their end. It may overwrite the
//                              format_slack characters that follow.
//   scan(next, end, value)     Reads a value and returns its end, or null if there is none.
#pragma once

#include <bit>
#include <charconv>
#include <cstring>
#include <optional>

#include "bloat/vocabulary/terms.hpp"
#include "bloat/vocabulary/values.hpp"

namespace bloat::vocabulary {

inline constexpr std::size_t format_slack = 24;

// Numbers

constexpr std::size_t decimal_digits(std::uint32_t number) {
  // 1233 / 4096 is just under log10(2), so the estimate is right or one too low.
  constexpr std::array<std::uint32_t, 10> powers{
      0, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
  const std::size_t estimate = std::bit_width(number) * 1233 >> 12;
  return estimate + (number >= powers[estimate] ? 1 : 0);
}

template <Number T>
constexpr std::size_t formatted_size(const T& number) {
  const std::size_t digits = decimal_digits(number_of(number));
  if constexpr (std::same_as<T, Checksum>) return std::max<std::size_t>(digits, number.digits);
  return digits;
}

/// Writes the last `digits` digits of `number`.
inline char* format_digits(std::uint32_t number, std::size_t digits, char* out) {
  static constexpr auto pairs = [] {
    std::array<std::array<char, 2>, 100> table{};
    for (int i = 0; i < 100; ++i) table[i] = {char('0' + i / 10), char('0' + i % 10)};
    return table;
  }();
  std::size_t left = digits;
  for (; left >= 2; left -= 2, number /= 100) std::memcpy(out + left - 2, &pairs[number % 100], 2);
  if (left == 1) *out = static_cast<char>('0' + number);
  return out + digits;
}

template <Number T>
char* format_value(const T& number, char* out) {
  return format_digits(number_of(number), formatted_size(number), out);
}

inline const char* scan_digits(const char* next, const char* end, std::uint32_t max,
                               std::uint32_t& number) {
  const char* const first = next;
  std::uint64_t value = 0;
  for (; next != end && *next >= '0' && *next <= '9'; ++next) {
    value = 10 * value + (*next - '0');
    if (value > max) return nullptr;
  }
  number = value;
  return next == first ? nullptr : next;
}

template <Number T>
const char* scan(const char* next, const char* end, T& number) {
  std::uint32_t value = 0;
  const char* const stop = scan_digits(next, end, max_of<T>(), value);
  if constexpr (std::is_class_v<T>) {
    number.value = value;
  } else {
    number = static_cast<T>(value);
  }
  return stop;
}

template <std::uint32_t Value>
const char* scan(const char* next, const char* end, Constant<Value>& /*constant*/) {
  std::uint32_t value = 0;
  const char* const stop = scan_digits(next, end, Value, value);
  return value == Value ? stop : nullptr;
}

// Words

template <Word T>
inline constexpr auto words_of = words(T{});

template <Word T>
constexpr std::size_t formatted_size(T word) {
  return words_of<T>[static_cast<std::size_t>(word)].size();
}

template <Word T>
char* format_value(T word, char* out) {
  // Copying a fixed size is much faster than copying each word's own size.
  static constexpr auto padded = [] {
    std::array<std::array<char, format_slack>, words_of<T>.size()> table{};
    for (std::size_t i = 0; i < table.size(); ++i)
      std::ranges::copy(words_of<T>[i], table[i].data());
    return table;
  }();
  std::memcpy(out, &padded[static_cast<std::size_t>(word)], format_slack);
  return out + formatted_size(word);
}

/// A word ends at a double quote or at `end`.
template <Word T>
const char* scan(const char* next, const char* end, T& word) {
  const auto left = static_cast<std::size_t>(end - next);
  const char* stop = nullptr;
  const auto attempt = [&](std::size_t index, std::string_view text) {
    if (left < text.size() || std::memcmp(next, text.data(), text.size()) != 0) return false;
    if (left > text.size() && next[text.size()] != '"') return false;
    word = static_cast<T>(index);
    stop = next + text.size();
    return true;
  };
  // Unrolled, so that each comparison is with a constant.
  [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    (attempt(Index, words_of<T>[Index]) || ...);
  }
  (std::make_index_sequence<words_of<T>.size()>());
  return stop;
}

// Addresses

constexpr std::size_t formatted_size(const Ipv4Address& address) {
  std::size_t size = 7;
  for (const std::uint8_t part : address.octets) size += (part > 9 ? 1 : 0) + (part > 99 ? 1 : 0);
  return size;
}

inline char* format_value(const Ipv4Address& address, char* out) {
  for (const std::uint8_t part : address.octets) {
    out = format_value(part, out);
    *out++ = '.';
  }
  return out - 1;
}

inline const char* scan(const char* next, const char* end, Ipv4Address& address) {
  next = scan(next, end, address.octets[0]);
  for (std::size_t part = 1; part < address.octets.size(); ++part) {
    if (next == nullptr || next == end || *next != '.') return nullptr;
    next = scan(next + 1, end, address.octets[part]);
  }
  return next;
}

inline char* format_hex(std::uint8_t octet, char* out) {
  constexpr std::string_view digits = "0123456789abcdef";
  out[0] = digits[octet >> 4];
  out[1] = digits[octet & 15];
  return out + 2;
}

constexpr std::size_t formatted_size(const MacAddress& /*address*/) { return 17; }

inline char* format_value(const MacAddress& address, char* out) {
  for (const std::uint8_t part : address.octets) {
    out = format_hex(part, out);
    *out++ = ':';
  }
  return out - 1;
}

inline const char* scan(const char* next, const char* end, MacAddress& address) {
  const std::string_view text = std::string_view(next, end).substr(0, formatted_size(address));
  const std::optional<MacAddress> parsed = MacAddress::parse(text);
  if (!parsed) return nullptr;
  address = *parsed;
  return next + text.size();
}

// Octets and padding

inline std::size_t formatted_size(const Hex& octets) { return 2 * octets.size(); }

inline char* format_value(const Hex& octets, char* out) {
  for (const std::uint8_t octet : octets) out = format_hex(octet, out);
  return out;
}

inline const char* scan(const char* next, const char* end, Hex& octets) {
  octets.clear();
  for (std::uint8_t octet = 0; end - next >= 2 && octets.size() < Hex::static_capacity; next += 2) {
    if (std::from_chars(next, next + 2, octet, 16).ptr != next + 2) break;
    octets.push_back(octet);
  }
  return next;
}

constexpr std::size_t formatted_size(Padding padding) { return padding.zeros; }

inline char* format_value(Padding padding, char* out) {
  std::memset(out, '0', 4);
  return out + padding.zeros;
}

/// The RFC allows any number of zeros; only their number modulo four is kept.
inline const char* scan(const char* next, const char* end, Padding& padding) {
  const char* const stop = std::find_if(next, end, [](char c) { return c != '0'; });
  padding.zeros = (stop - next) % 4;
  return stop;
}

// An optional is written only when it has a value.

template <class T>
constexpr std::size_t formatted_size(const std::optional<T>& value) {
  return formatted_size(*value);
}

template <class T>
char* format_value(const std::optional<T>& value, char* out) {
  return format_value(*value, out);
}

template <class T>
const char* scan(const char* next, const char* end, std::optional<T>& value) {
  return scan(next, end, value.emplace());
}

}  // namespace bloat::vocabulary
