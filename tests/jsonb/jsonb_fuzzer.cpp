#include "bloat/convert/convert.hpp"
#include "support/fuzz.hpp"
#include "values.hpp"

namespace bloat {

using jsonb::Dialect;

Buffer test::fuzz_seed(Choices& choices) {
  const Dialect dialect = any_dialect(choices);
  const jsonb::Array values{any_json_value(choices, dialect), any_json_value(choices, dialect)};
  return to_stream(values, dialect, choices.one_in(2) ? &small_dictionary() : nullptr);
}

void test::fuzz(Bytes input) {
  const jsonb::ReadOptions options{.dictionaries = {&small_dictionary(), 1}};
  const auto whole = jsonb::read_values(input, options);
  const auto pieces = jsonb::read_values(in_pieces(input, 1 + input.size() % 13), options);
  require(!whole == !pieces, "the size of the pieces does not matter");
  if (!whole) {
    static_cast<void>(jsonb::Dictionary::parse(input));
    return require(whole.error().message() == pieces.error().message(), "same error");
  }

  // Streams are compared, since a NaN does not equal itself.
  const Buffer written = to_stream(*whole, Dialect::json_d);
  require(written == to_stream(*pieces, Dialect::json_d), "the same values from pieces");
  const auto again = jsonb::read_values(written);
  require(again && to_stream(*again, Dialect::json_d) == written, "a copy has the same values");

  const auto format = static_cast<ValueFormat>(input.size() % 5);
  Output converted;
  if (convert(written, converted, {ValueFormat::json_d, format})) {
    Output copy;
    require(!!convert(converted.octets(), copy, {format, format}), "what we write is read");
  }
}

}  // namespace bloat
