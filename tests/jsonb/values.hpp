#pragma once

#include <array>

#include "bloat/jsonb/tags.hpp"
#include "bloat/jsonb/value.hpp"
#include "support/streams.hpp"

namespace bloat::test {

inline jsonb::OtherFloat any_other_float(Choices& choices) {
  using enum jsonb::FloatFormat;
  const auto format =
      choices.pick({binary16, binary32, binary128, intel80, decimal32, decimal64, decimal128});
  return {format, choices.octets(jsonb::tag::float_size(format))};
}

/// Any value that `dialect` gives back as it is.
inline jsonb::Value any_json_value(Choices& choices, jsonb::Dialect dialect, int depth = 0) {
  using namespace jsonb;
  switch (choices.up_to(depth < 4 ? 12 : 8)) {
    case 1: return {choices.one_in(2)};
    case 2: return {any_integer(choices)};
    case 3: return {static_cast<double>(any_integer(choices)) * choices.pick({1.0, 0.7, 1e-320})};
    case 4: return {any_text(choices)};
    case 5: {
      Buffer magnitude = choices.octets(choices.between(8, 20));
      magnitude[0] |= 0x81;
      return {BigInteger{choices.one_in(2), magnitude}};
    }
    case 6: return {Number{choices.pick({"1e400", "-0.12345678901234567890123"})}};
    case 7: return dialect >= Dialect::json_b ? Value{choices.octets(choices.up_to(300))} : Value();
    case 8: return dialect == Dialect::json_d ? Value{any_other_float(choices)} : Value();
    case 9:
    case 10: {
      Array array(choices.up_to(4));
      for (Value& item : array) item = any_json_value(choices, dialect, depth + 1);
      return {std::move(array)};
    }
    case 11:
    case 12: {
      Object object(choices.up_to(4));
      for (Member& member : object) {
        member = {any_text(choices), any_json_value(choices, dialect, depth + 1)};
      }
      return {std::move(object)};
    }
    default: return {};
  }
}

inline jsonb::Dialect any_dialect(Choices& choices) {
  return static_cast<jsonb::Dialect>(choices.up_to(3));
}

inline const jsonb::Dictionary& small_dictionary() {
  constexpr std::array<std::string_view, 2> names{"a", "é"};
  static const jsonb::Dictionary dictionary = *jsonb::Dictionary::from_names(names);
  return dictionary;
}

inline Buffer to_stream(std::span<const jsonb::Value> values, jsonb::Dialect dialect,
                        const jsonb::Dictionary* dictionary = nullptr) {
  Output out;
  jsonb::Writer writer(out, dialect, dictionary);
  for (const jsonb::Value& value : values) jsonb::write_value(value, writer);
  return to_buffer(out.octets());
}

}  // namespace bloat::test
