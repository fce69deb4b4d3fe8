// The reader's grammar: containers and separators, which text and binary tokens share.
#include "bloat/jsonb/reader.hpp"

#include <fmt/core.h>

#include "bloat/jsonb/tags.hpp"
#include "bloat/stream/refusals.hpp"

namespace bloat::jsonb {

Reader::Reader(Input input, const ReadOptions& options)
    : input_(std::move(input)), options_(options) {}

void Reader::reset(Input input) {
  input_ = std::move(input);
  token_.kind = Kind::end;
  line_ = 1;
  after_ = After::opening;
  open_.clear();
  codes_.clear();
  inclusions_.clear();
  start_ = table_size_ = expanded_ = 0;
}

const Token& Reader::next() {
  if (token_.kind != Kind::error) read_token();
  return token_;
}

bool Reader::read_token() {
  if (open_.empty()) return read_top_level();
  if (!peek()) return false;
  if (after_ == After::text_key || after_ == After::binary_key) return read_member_value();

  const bool in_object = open_.back() == Kind::object;
  if (in_object ? first() == '}' : first() == ']') {
    input_.take(1);
    open_.pop_back();
    after_ = After::text_value;
    return yield(Kind::close);
  }
  if (first() == ',' && after_ != After::opening) {
    if (!skip_separator()) return false;
  } else if (after_ == After::text_value) {
    return fail_expecting(in_object ? "',' or '}'" : "',' or ']'");
  }
  return in_object ? read_key() : read_value();
}

bool Reader::read_top_level() {
  constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
  if (offset() == 0 && input_.has(1) && first() == 0xef && input_.has(byte_order_mark.size()) &&
      as_text(input_.window()).starts_with(byte_order_mark)) {
    input_.take(byte_order_mark.size());
  }
  if (!skip_space() && !input_.failure()) return yield(Kind::end);
  return need(1) && read_value();
}

bool Reader::read_member_value() {
  if (first() == ':') return skip_separator() && read_value();
  return after_ == After::binary_key ? read_value() : fail_expecting("':'");
}

bool Reader::read_key() {
  const std::uint8_t octet = first();
  if (octet == '"') {
    after_ = After::text_key;
    return read_text_string() && yield(Kind::key);
  }
  if (!tag::is_string(octet) && !tag::is_code_in(tag::code, octet) &&
      !tag::is_code_in(tag::defined_code, octet)) {
    return fail_expecting("a key");
  }
  after_ = After::binary_key;
  if (!read_binary_value()) return false;
  return token_.kind == Kind::string ? yield(Kind::key) : fail("a key is data, not a string");
}

bool Reader::read_value() {
  if (tag::is_definition(first()) || first() == tag::dictionary_hash) {
    if (!read_definitions()) return false;
    if (first() != '{' && first() != '[') return fail_expecting("'{' or '[' after definitions");
  }
  if (first() == '{') return open(Kind::object);
  if (first() == '[') return open(Kind::array);
  const bool is_text = first() < 0x80;
  after_ = is_text ? After::text_value : After::binary_value;
  return is_text ? read_text_value() : read_binary_value();
}

bool Reader::open(Kind kind) {
  if (open_.size() >= options_.limits.depth) return fail(refusal::too_deep(options_.limits));
  input_.take(1);
  open_.push_back(kind);
  after_ = After::opening;
  return yield(kind);
}

/// False at the end of the input.
bool Reader::skip_space() {
  for (; start_ = offset(), input_.has(1); input_.take(1)) {
    const std::uint8_t octet = first();
    if (octet > ' ' || (octet != ' ' && octet != '\n' && octet != '\r' && octet != '\t')) {
      return true;
    }
    if (octet == '\n') ++line_;
  }
  return false;
}

/// Skips white space, and fails if no token follows.
bool Reader::peek() { return skip_space() || need(1); }

bool Reader::skip_separator() {
  input_.take(1);
  return peek();
}

bool Reader::need(std::size_t count) {
  if (input_.has(count)) return true;
  const std::optional<Error>& failure = input_.failure();
  return fail(failure ? std::string_view(failure->cause) : refusal::truncated);
}

bool Reader::truncated() const { return error_.cause == refusal::truncated; }

bool Reader::allow(Dialect needed) {
  if (options_.dialect >= needed) return true;
  const int letter = 'a' + static_cast<int>(needed);
  return fail(
      fmt::format("x{:02x} is not allowed here (is the input json-{:c}?)", first(), letter));
}

bool Reader::fail_expecting(std::string_view wanted) {
  const bool visible = first() > ' ' && first() < 0x7f;
  return fail(visible ? fmt::format("expected {}, found '{:c}'", wanted, first())
                      : fmt::format("expected {}, found x{:02x}", wanted, first()));
}

bool Reader::fail(std::string_view cause) {
  error_.cause = cause;
  error_ = error_here(std::move(error_.cause));
  token_.kind = Kind::error;
  return false;
}

Error Reader::error_here(std::string cause) const {
  if (options_.dialect == Dialect::json) return {std::move(cause), start_, line_};
  return {std::move(cause), start_};
}

}  // namespace bloat::jsonb
