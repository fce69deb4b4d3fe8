// The reader's tokens of JSON text.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/numbers.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/jsonb/text_forms.hpp"
#include "bloat/stream/refusals.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::jsonb {
namespace {

/// Wider than any literal needs, so that "01" or "truefalse" is one bad word and not two values.
constexpr bool is_word_octet(std::uint8_t octet) {
  return (octet >= '0' && octet <= '9') || ((octet | 0x20) >= 'a' && (octet | 0x20) <= 'z') ||
         octet == '-' || octet == '+' || octet == '.';
}

/// The length of the run of octets at the front of `input` that are `wanted`. It stops looking once
/// that is above `limit`.
template <class Predicate>
std::size_t run_length(Input& input, std::size_t limit, Predicate wanted) {
  std::size_t length = 0;
  while (length <= limit && input.has(length + 1)) {
    const Bytes window = input.window();
    while (length < window.size() && wanted(window[length])) ++length;
    if (length < window.size()) break;
  }
  return length;
}

}  // namespace

bool Reader::read_text_value() {
  if (first() == '"') return read_text_string() && yield(Kind::string);
  return is_word_octet(first()) ? read_word() : fail_expecting("a value");
}

bool Reader::read_word() {
  const std::size_t limit = options_.limits.value_size;
  const std::size_t length = run_length(input_, limit, [](auto c) { return is_word_octet(c); });
  if (length > limit) return fail(refusal::too_long(options_.limits));
  if ((!open_.empty() || input_.failure()) && !need(length + 1)) return false;

  const std::string_view word = as_text(input_.take(length));
  if (word == "null") return yield(Kind::null);
  if (word != "true" && word != "false") return read_number(word);
  token_.magnitude = word == "true";
  return yield(Kind::boolean);
}

bool Reader::read_number(std::string_view word) {
  const NumberSyntax syntax = number_syntax(word);
  if (syntax == NumberSyntax::invalid) {
    return fail(fmt::format("expected a value, found '{}'", printable(word, 40)));
  }
  token_.text = word;
  if (syntax == NumberSyntax::integer && word != "-0") {
    token_.negative = word.front() == '-';
    word.remove_prefix(token_.negative ? 1 : 0);
    const auto parsed = std::from_chars(word.data(), word.data() + word.size(), token_.magnitude);
    return yield(parsed.ec == std::errc() ? Kind::integer : Kind::number);
  }
  const std::optional<double> real = lossless_double(word);
  token_.real = real.value_or(0);
  return yield(real ? Kind::real : Kind::number);
}

bool Reader::read_text_string() {
  input_.take(1);
  joined_.clear();
  const std::size_t limit = options_.limits.value_size;
  while (true) {
    const std::size_t length = run_length(input_, limit, [](auto c) { return !needs_escape(c); });
    if (joined_.size() + length > limit) return fail(refusal::too_long(options_.limits));
    if (!need(length + 1)) return false;
    const std::string_view run = as_text(input_.take(length));
    if (!utf8::is_valid(run)) return fail(refusal::bad_utf8);

    if (first() == '"') {
      input_.take(1);
      token_.text = joined_.empty() ? run : std::string_view(joined_ += run);
      return true;
    }
    if (first() != '\\') return fail_expecting("'\"' (control characters must be escaped)");
    joined_ += run;
    if (!read_escape()) return false;
  }
}

bool Reader::read_escape() {
  input_.take(1);
  if (!need(1)) return false;
  if (const std::size_t index = escape_letters.find(static_cast<char>(first()));
      index != std::string_view::npos) {
    input_.take(1);
    joined_ += escaped_characters[index];
    return true;
  }
  if (first() != 'u') return fail_expecting("an escape after '\\'");
  if (!need(5)) return false;
  const char* const digits = as_text(input_.take(5)).data() + 1;
  std::uint16_t unit = 0;
  if (std::from_chars(digits, digits + 4, unit, 16).ptr != digits + 4) {
    return fail("expected four hex digits after '\\u'");
  }
  utf8::append_joining(joined_, unit);
  return true;
}

}  // namespace bloat::jsonb
