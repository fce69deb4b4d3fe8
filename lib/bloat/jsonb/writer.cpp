#include "bloat/jsonb/writer.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>
#include <cmath>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/numbers.hpp"
#include "bloat/jsonb/payload.hpp"
#include "bloat/jsonb/tags.hpp"
#include "bloat/jsonb/text_forms.hpp"
#include "bloat/stream/utf8.hpp"

namespace bloat::jsonb {
namespace {

// Within these bounds, a reader with the default limits accepts every stream that we write.
constexpr std::size_t max_own_codes = 32'768;
constexpr std::size_t max_coded_key = 255;

void put_binary_string(Output& out, std::string_view text) {
  tag::put(out, tag::string, text.size());
  out.append(text);
}

}  // namespace

Writer::Writer(Output& output, Dialect dialect, const Dictionary* dictionary)
    : out_(output),
      dialect_(dialect),
      dictionary_(dialect >= Dialect::json_c ? dictionary : nullptr) {}

void Writer::reset() {
  dictionary_named_ = needs_comma_ = false;
  closings_.clear();
  codes_.clear();
}

void Writer::null() {
  if (dialect_ == Dialect::json) return put_text("null");
  separate();
  out_.put(tag::null_value);
}

void Writer::boolean(bool value) {
  if (dialect_ == Dialect::json) return put_text(value ? "true" : "false");
  separate();
  out_.put(value ? tag::true_value : tag::false_value);
}

void Writer::integer(bool negative, std::uint64_t magnitude) {
  negative = negative && magnitude != 0;
  if (dialect_ == Dialect::json) {
    std::array<char, 21> text{'-'};
    char* const digits = text.data() + (negative ? 1 : 0);
    return put_text({text.data(), std::to_chars(digits, text.data() + text.size(), magnitude).ptr});
  }
  separate();
  tag::put(out_, negative ? tag::negative : tag::positive, magnitude);
}

void Writer::big_integer(bool negative, Bytes magnitude) {
  magnitude = without_leading_zeros(magnitude);
  if (magnitude.size() <= 8) return integer(negative, big_endian_number(magnitude));
  if (dialect_ == Dialect::json || magnitude.size() > tag::max_bignum_size) {
    return put_text(fmt::format("{}{}", negative ? "-" : "", magnitude_to_digits(magnitude)));
  }
  separate();
  const std::uint8_t sign = negative ? tag::sign_bit : 0;
  // Below 14 octets a bignum is the shorter of the two.
  if (dialect_ == Dialect::json_d && magnitude.size() >= 14 && magnitude.size() <= 16) {
    out_.put(tag::int128 | sign);
    for (std::size_t size = magnitude.size(); size < 16; ++size) out_.put(0);
  } else {
    out_.put<2>(tag::bignum | sign, magnitude.size());
  }
  out_.append(magnitude);
}

void Writer::real(double value) {
  if (dialect_ != Dialect::json) {
    separate();
    return out_.put<8>(tag::binary64, std::bit_cast<std::uint64_t>(value));
  }
  if (!std::isfinite(value)) {
    out_.fail({fmt::format("JSON text cannot hold {} (JSON-B can)", value)});
    return null();
  }
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value).ptr;
  // Without a point or an exponent it would be read back as an integer.
  if (number_syntax({text.data(), end}) == NumberSyntax::integer) end = std::copy_n(".0", 2, end);
  put_text({text.data(), end});
}

void Writer::other_float(FloatFormat format, Bytes octets) {
  if (octets.empty() || octets.size() != tag::float_size(format)) {
    return out_.fail({"a float has the wrong size for its format"});
  }
  if (dialect_ == Dialect::json_d) {
    separate();
    out_.put(static_cast<std::uint8_t>(format));
    return out_.append(octets);
  }
  const std::optional<double> value = float_to_double(format, octets);
  const bool is_decimal = format >= FloatFormat::decimal32;
  if (value && (!std::isfinite(*value) || (dialect_ != Dialect::json && !is_decimal))) {
    return real(*value);
  }
  if (const auto text = float_to_text(format, octets)) put_text(*text);
}

void Writer::number(std::string_view text) {
  const NumberSyntax syntax = number_syntax(text);
  if (syntax == NumberSyntax::invalid) {
    return out_.fail({fmt::format("'{}' is not a JSON number", printable(text))});
  }
  if (dialect_ == Dialect::json) return put_text(text);
  const bool negative = text.front() == '-';
  const std::string_view digits = text.substr(negative ? 1 : 0);
  if (syntax == NumberSyntax::integer && digits.size() <= tag::max_bignum_digits) {
    return big_integer(negative, digits_to_magnitude(digits));
  }
  const auto value = syntax == NumberSyntax::real ? lossless_double(text) : std::nullopt;
  value ? real(*value) : put_text(text);
}

void Writer::string(std::string_view text) {
  separate();
  // Only an escape can express a lone surrogate.
  if (dialect_ != Dialect::json && utf8::is_valid(text)) return put_binary_string(out_, text);
  put_text_string(out_, text);
  end_text_value();
}

void Writer::data(Bytes octets) {
  separate();
  if (dialect_ != Dialect::json) return frame_payload(octets, true, out_);
  put_text_data(out_, octets);
  end_text_value();
}

Writer& Writer::key(std::string_view name) {
  separate();
  if (dialect_ == Dialect::json || !utf8::is_valid(name)) {
    put_text_string(out_, name);
    out_.put(':');
  } else if (dialect_ == Dialect::json_b || !put_code(name)) {
    put_binary_string(out_, name);
  }
  return *this;
}

/// Writes a key's code, or defines one. False if the key's text must follow.
bool Writer::put_code(std::string_view name) {
  if (const auto code = dictionary_ ? dictionary_->code_of(name) : std::nullopt) {
    tag::put(out_, tag::code, *code);
    return true;
  }
  if (const auto own = codes_.find(name); own != codes_.end()) {
    tag::put(out_, tag::code, own->second);
    return true;
  }
  const std::uint64_t fresh = codes_.size() + (dictionary_ ? dictionary_->end_code() : 0);
  if (codes_.size() < max_own_codes && name.size() <= max_coded_key && fresh <= UINT32_MAX) {
    codes_.emplace(name, fresh);
    tag::put(out_, tag::defined_code, fresh);
  }
  return false;
}

void Writer::begin(char opening, char closing) {
  separate();
  if (dictionary_ && !std::exchange(dictionary_named_, true)) {
    out_.put<4>(tag::dictionary_hash, 0);
    out_.put(dictionary_->identifier().size());
    out_.append(dictionary_->identifier());
  }
  out_.put(opening);
  closings_.push_back(closing);
}

void Writer::close() {
  if (closings_.empty()) return out_.fail({"close() without an open container"});
  out_.put(closings_.back());
  closings_.pop_back();
  needs_comma_ = !closings_.empty();
  if (closings_.empty() && dialect_ == Dialect::json) out_.put('\n');
}

void Writer::separate() {
  if (std::exchange(needs_comma_, false)) out_.put(',');
}

void Writer::put_text(std::string_view text) {
  separate();
  out_.append(text);
  end_text_value();
}

void Writer::end_text_value() {
  needs_comma_ = !closings_.empty();
  if (closings_.empty()) out_.put('\n');
}

void Writer::write(const Token& token) {
  switch (token.kind) {
    case Kind::null: return null();
    case Kind::boolean: return boolean(token.magnitude != 0);
    case Kind::integer: return integer(token.negative, token.magnitude);
    case Kind::big_integer: return big_integer(token.negative, token.octets);
    case Kind::real:
      return dialect_ == Dialect::json && !token.text.empty() ? number(token.text)
                                                              : real(token.real);
    case Kind::other_float: return other_float(token.format, token.octets);
    case Kind::number: return number(token.text);
    case Kind::string: return string(token.text);
    case Kind::data: return data(token.octets);
    case Kind::array: return begin_array();
    case Kind::object: return begin_object();
    case Kind::key: key(token.text); return;
    case Kind::close: return close();
    case Kind::end:
    case Kind::error: return;
  }
}

}  // namespace bloat::jsonb
