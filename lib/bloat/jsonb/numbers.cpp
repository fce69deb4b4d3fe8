// The syntax of JSON numbers, and which of them are doubles.
#include "bloat/jsonb/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace bloat::jsonb {
namespace {

bool skip_one_of(std::string_view& text, std::string_view characters) {
  if (text.empty() || characters.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

bool skip_digits(std::string_view& text) {
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  const std::size_t count = std::ranges::find_if_not(text, is_digit) - text.begin();
  text.remove_prefix(count);
  return count > 0;
}

/// A number's digits without leading and trailing zeros. A point among them is kept.
std::string_view significant_part(std::string_view number) {
  number = number.substr(0, number.find_first_of("eE"));
  number.remove_prefix(std::min(number.find_first_not_of("-0."), number.size()));
  return number.substr(0, number.find_last_not_of("0.") + 1);
}

bool same_digits(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
    skip_one_of(a, ".");
    skip_one_of(b, ".");
  }
  return a.empty() && b.empty();
}

}  // namespace

NumberSyntax number_syntax(std::string_view text) {
  skip_one_of(text, "-");
  if (!skip_one_of(text, "0") && !skip_digits(text)) return NumberSyntax::invalid;
  if (text.empty()) return NumberSyntax::integer;
  if (skip_one_of(text, ".") && !skip_digits(text)) return NumberSyntax::invalid;
  if (skip_one_of(text, "eE")) {
    skip_one_of(text, "+-");
    if (!skip_digits(text)) return NumberSyntax::invalid;
  }
  return text.empty() ? NumberSyntax::real : NumberSyntax::invalid;
}

std::optional<double> lossless_double(std::string_view number) {
  constexpr int longest_expansion = 767;  // No double has more significant digits.
  const std::string_view digits = significant_part(number);
  if (digits.empty()) return number.starts_with('-') ? -0.0 : 0.0;
  const auto count = std::ssize(digits) - std::ranges::count(digits, '.');
  double value = 0;
  if (count > longest_expansion ||
      std::from_chars(number.data(), number.data() + number.size(), value).ec != std::errc()) {
    return std::nullopt;
  }
  if (count <= std::numeric_limits<double>::digits10 && std::isnormal(value)) return value;

  std::array<char, longest_expansion + 16> text;
  const auto prints_as_digits = [&](auto... precision) {
    char* const end = std::to_chars(text.data(), text.data() + text.size(), value,
                                    std::chars_format::scientific, precision...)
                          .ptr;
    return same_digits(significant_part({text.data(), end}), digits);
  };
  if (prints_as_digits() || prints_as_digits(static_cast<int>(count - 1))) return value;
  return std::nullopt;
}

}  // namespace bloat::jsonb
