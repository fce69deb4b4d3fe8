#include "bloat/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>

#include "bloat/base/cursor.hpp"

namespace bloat {
namespace {

using namespace std::string_view_literals;
namespace utf = boost::locale::utf;

struct ByteOrderMark {
  std::string_view octets;
  std::size_t unit_size;
  bool big_endian;
};

// UTF-32 first: its little-endian mark begins with that of UTF-16.
constexpr std::array<ByteOrderMark, 5> byte_order_marks{{{"\xff\xfe\0\0"sv, 4, false},
                                                         {"\0\0\xfe\xff"sv, 4, true},
                                                         {"\xff\xfe"sv, 2, false},
                                                         {"\xfe\xff"sv, 2, true},
                                                         {"\xef\xbb\xbf"sv, 1, false}}};

/// Takes one code point off `rest`; utf::incomplete or utf::illegal leave `rest` as it is.
template <class Unit, class Number>
utf::code_point take_code_point(Bytes& rest, std::endian order) {
  std::array<Unit, 2> units{};
  const std::size_t count = std::min(units.size(), rest.size() / sizeof(Unit));
  for (std::size_t i = 0; i < count; ++i) units[i] = load<Number>(rest, i * sizeof(Unit), order);
  const Unit* next = units.data();
  const utf::code_point code = utf::utf_traits<Unit>::decode(next, next + count);
  if (utf::is_valid_codepoint(code)) rest = rest.subspan((next - units.data()) * sizeof(Unit));
  return code;
}

constexpr bool is_within(char32_t code, char32_t low, char32_t high) {
  return code >= low && code <= high;
}

/// Control characters, line separators, what reorders a whole run of text on a screen, and the two
/// code points that XML cannot write.
constexpr bool is_harmful(char32_t code) {
  return code < 0x20 || is_within(code, 0x7f, 0x9f) || is_within(code, 0x2028, 0x202e) ||
         is_within(code, 0x2066, 0x2069) || is_within(code, 0xfffe, 0xffff);
}

/// Characters without a glyph: the soft hyphen, direction marks, joiners, annotations and tags.
constexpr bool is_invisible(char32_t code) {
  return code == 0xad || code == 0x61c || code == 0x180e || is_within(code, 0x200b, 0x200f) ||
         is_within(code, 0x2060, 0x206f) || code == 0xfeff || is_within(code, 0xfff9, 0xfffb) ||
         is_within(code, 0xe0000, 0xe007f);
}

/// After a character of a script that joins its letters, or after an emoji, a joiner is part of the
/// spelling. Anywhere else it could only hide a difference.
constexpr bool is_joiner_in_use(char32_t code, char32_t before) {
  constexpr char32_t first_hebrew = 0x590;
  return is_within(code, 0x200c, 0x200d) && before >= first_hebrew && !is_invisible(before);
}

char ascii_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

}  // namespace

Result<void> TextDecoder::feed(Bytes piece, bool last, std::string& out) {
  if (unit_size_ == 1) {
    out += as_text(piece);
    return {};
  }
  pending_.insert(pending_.end(), piece.begin(), piece.end());
  if (unit_size_ == 0) {
    if (pending_.size() < 4 && !last) return {};
    detect_encoding();
  }
  if (is_wide()) return convert(last, out);
  out += as_text(pending_);
  pending_ = {};
  return {};
}

void TextDecoder::detect_encoding() {
  for (const ByteOrderMark& mark : byte_order_marks) {
    if (!as_text(pending_).starts_with(mark.octets)) continue;
    unit_size_ = mark.unit_size;
    big_endian_ = mark.big_endian;
    offset_ = mark.octets.size();
    pending_.erase(pending_.begin(), pending_.begin() + std::ssize(mark.octets));
    return;
  }
  const auto is_nul = [this](std::size_t i) { return i < pending_.size() && pending_[i] == 0; };
  big_endian_ = is_nul(0);
  if (is_nul(1) && is_nul(2) && is_nul(0) != is_nul(3)) {
    unit_size_ = 4;
  } else {
    unit_size_ = pending_.size() >= 2 && is_nul(0) != is_nul(1) ? 2 : 1;
  }
}

Result<void> TextDecoder::convert(bool last, std::string& out) {
  const std::endian order = big_endian_ ? std::endian::big : std::endian::little;
  Bytes rest = pending_;
  while (!rest.empty()) {
    const utf::code_point code = unit_size_ == 2
                                     ? take_code_point<char16_t, std::uint16_t>(rest, order)
                                     : take_code_point<char32_t, std::uint32_t>(rest, order);
    if (code == utf::incomplete && !last) break;
    if (!utf::is_valid_codepoint(code)) {
      return Error{fmt::format("broken UTF-{} text (save the file as UTF-8)", unit_size_ * 8),
                   offset_ + pending_.size() - rest.size()};
    }
    append_utf8(out, code);
  }
  offset_ += pending_.size() - rest.size();
  pending_.erase(pending_.begin(), pending_.end() - std::ssize(rest));
  return {};
}

Result<std::string> decode_text(Bytes file) {
  std::string text;
  if (auto fed = TextDecoder().feed(file, true, text); !fed) return fed.error();
  return text;
}

void append_utf8(std::string& out, char32_t code_point) {
  utf::utf_traits<char>::encode(code_point, std::back_inserter(out));
}

std::string printable(std::string_view text, std::size_t limit) {
  std::string shown;
  const char* next = text.data();
  const char* const end = next + text.size();
  for (char32_t before = 0; next != end;) {
    if (static_cast<std::size_t>(next - text.data()) >= limit) return shown + "...";
    const char* after = next;
    const utf::code_point code = utf::utf_traits<char>::decode(after, end);
    const bool is_valid = utf::is_valid_codepoint(code);
    const bool is_shown =
        is_valid && !is_harmful(code) && (!is_invisible(code) || is_joiner_in_use(code, before));
    if (is_shown) {
      shown.append(next, after);
    } else if (is_valid && code > 0xff) {
      shown += code > 0xffff ? fmt::format("\\U{:08x}", code) : fmt::format("\\u{:04x}", code);
    } else {
      shown += fmt::format("\\x{:02x}", static_cast<std::uint8_t>(*next));
      after = next + 1;
    }
    before = is_shown ? code : 0;
    next = after;
  }
  return shown;
}

bool is_harmless_text(std::string_view text) {
  for (const char *next = text.data(), *const end = next + text.size(); next != end;) {
    const utf::code_point code = utf::utf_traits<char>::decode(next, end);
    if (code == '\t' || code == '\n' || code == '\r') continue;
    if (!utf::is_valid_codepoint(code) || is_harmful(code)) return false;
  }
  return true;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
  return text.substr(0, text.find_last_not_of(space) + 1);
}

bool equals_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, ascii_lower, ascii_lower);
}

std::string to_hex(Bytes octets) { return fmt::format("{:02x}", fmt::join(octets, "")); }

std::optional<Buffer> from_hex(std::string_view text) {
  if (text.size() % 2 != 0) return std::nullopt;
  Buffer octets(text.size() / 2);
  for (std::size_t i = 0; i < octets.size(); ++i) {
    const char* const pair = text.data() + 2 * i;
    if (std::from_chars(pair, pair + 2, octets[i], 16).ptr != pair + 2) return std::nullopt;
  }
  return octets;
}

}  // namespace bloat
