#include "common/text/words.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include "bloat/base/text.hpp"

namespace bloat {
namespace {

// Levenshtein's distance, but two neighbours that changed places count as one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({replace, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool is_plain_name(std::string_view text, std::size_t longest) {
  return !text.empty() && text.size() <= longest &&
         lower_case(text).find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.-_") ==
             std::string::npos;
}

std::string quotable(std::string_view text, std::size_t limit) {
  constexpr std::size_t half_a_key = 32;  // In hex digits.
  std::size_t run = 0;
  for (const unsigned char c : text) {
    run = std::isxdigit(c) != 0 ? run + 1 : 0;
    if (run == half_a_key) return "(hidden, as it looks like a key)";
  }
  return printable(text, limit);
}

std::vector<std::string_view> split_at_any(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const auto piece = trim(text.substr(0, end)); !piece.empty()) pieces.push_back(piece);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

std::string_view nearest_name(std::string_view word, std::span<const std::string_view> names) {
  const std::string typed = lower_case(word.substr(0, 64));
  // An abbreviation such as "key", or a longer form such as "persistent-keepalive", comes
  // between one slip and two.
  const auto distance = [&](std::string_view name) {
    const std::size_t edits = edit_distance(typed, name);
    const bool related =
        typed.size() > 2 && (name.starts_with(typed) || typed.find(name) != std::string::npos);
    return std::pair(related ? std::min<std::size_t>(2 * edits, 3) : 2 * edits, edits);
  };
  return *std::ranges::min_element(names, {}, distance);
}

}  // namespace bloat
