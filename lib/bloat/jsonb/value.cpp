#include "bloat/jsonb/value.hpp"

#include "bloat/base/cursor.hpp"
#include "bloat/jsonb/numbers.hpp"
#include "bloat/jsonb/tags.hpp"

namespace bloat::jsonb {
namespace {

Value integer_value(const Token& token) {
  if (const auto small = token.to_int64()) return {*small};
  Buffer magnitude(sizeof token.magnitude);
  store<std::uint64_t>(magnitude, 0, token.magnitude);
  return {BigInteger{token.negative, std::move(magnitude)}};
}

/// Turns a long integer in text into a BigInteger, so that it equals the same bignum.
Value number_value(std::string_view text) {
  const bool negative = text.front() == '-';
  const std::string_view digits = text.substr(negative ? 1 : 0);
  if (number_syntax(text) == NumberSyntax::integer && digits.size() <= tag::max_bignum_digits) {
    return {BigInteger{negative, digits_to_magnitude(digits)}};
  }
  return {Number{std::string(text)}};
}

/// The token's value. For an array or an object, an empty one.
Value value_of(const Token& token) {
  const auto octets = [&token] { return Buffer(token.octets.begin(), token.octets.end()); };
  switch (token.kind) {
    case Kind::boolean: return {token.magnitude != 0};
    case Kind::integer: return integer_value(token);
    case Kind::big_integer: return {BigInteger{token.negative, octets()}};
    case Kind::real: return {token.real};
    case Kind::other_float: return {OtherFloat{token.format, octets()}};
    case Kind::number: return number_value(token.text);
    case Kind::string: return {std::string(token.text)};
    case Kind::data: return {octets()};
    case Kind::array: return {Array()};
    case Kind::object: return {Object()};
    default: return {};
  }
}

/// Adds a place for the container's next value. In an object, `token` is its key.
Value& slot_in(Value& container, const Token& token) {
  if (auto* const array = std::get_if<Array>(&container.held)) return array->emplace_back();
  auto& object = std::get<Object>(container.held);
  if (token.kind == Kind::key) object.push_back({std::string(token.text), {}});
  return object.back().value;
}

struct ValueWriter {
  void operator()(std::nullptr_t) const { writer.null(); }
  void operator()(bool value) const { writer.boolean(value); }
  void operator()(std::int64_t value) const { writer.integer(value); }
  void operator()(const BigInteger& value) const {
    writer.big_integer(value.negative, value.magnitude);
  }
  void operator()(double value) const { writer.real(value); }
  void operator()(const OtherFloat& value) const { writer.other_float(value.format, value.octets); }
  void operator()(const Number& value) const { writer.number(value.text); }
  void operator()(const std::string& value) const { writer.string(value); }
  void operator()(const Buffer& value) const { writer.data(value); }
  void operator()(const Array& array) const {
    writer.begin_array();
    for (const Value& item : array) write_value(item, writer);
    writer.close();
  }
  void operator()(const Object& object) const {
    writer.begin_object();
    for (const Member& member : object) write_value(member.value, writer.key(member.key));
    writer.close();
  }

  Writer& writer;
};

}  // namespace

const Value* Value::find(std::string_view key) const {
  const Value* found = nullptr;
  if (const auto* const object = get<Object>()) {
    for (const Member& member : *object) {
      if (member.key == key) found = &member.value;
    }
  }
  return found;
}

bool Value::operator==(const Value& other) const { return held == other.held; }

Result<std::optional<Value>> read_value(Reader& reader) {
  std::optional<Value> root(std::in_place);
  std::vector<Value*> open;  // Only the innermost grows, so the pointers stay valid.
  do {
    const Token& token = reader.next();
    if (token.kind == Kind::error) return reader.error();
    if (open.empty() && (token.kind == Kind::end || token.kind == Kind::close)) {
      return std::optional<Value>();
    }
    if (token.kind == Kind::close) {
      open.pop_back();
      continue;
    }
    Value& slot = open.empty() ? *root : slot_in(*open.back(), token);
    slot = value_of(token);
    if (token.kind == Kind::array || token.kind == Kind::object) open.push_back(&slot);
  } while (!open.empty());
  return root;
}

Result<Array> read_values(Input input, const ReadOptions& options) {
  Reader reader(std::move(input), options);
  Array values;
  while (true) {
    Result<std::optional<Value>> next = read_value(reader);
    if (!next) return next.error();
    std::optional<Value>& value = *next;
    if (!value) return values;
    values.push_back(std::move(*value));
  }
}

void write_value(const Value& value, Writer& writer) {
  std::visit(ValueWriter{writer}, value.held);
}

}  // namespace bloat::jsonb
