#include "bloat/convert/convert.hpp"
#include "documents.hpp"
#include "support/fuzz.hpp"

namespace bloat {

namespace {

/// A Document knows only bare 2.0 values, and would read a message as a map or a list.
bool may_hold_message(Bytes input) {
  using namespace std::string_view_literals;
  return as_text(input).find("\2\0"sv) != std::string_view::npos ||
         as_text(input).find("r\1\0"sv) != std::string_view::npos ||
         as_text(input).starts_with("c") || as_text(input).starts_with("Mt") ||
         as_text(input).starts_with("Vt") || as_text(input).starts_with("Vl");
}

}  // namespace

Buffer test::fuzz_seed(Choices& choices) {
  using namespace std::string_view_literals;
  Buffer seed =
      to_buffer(as_octets(choices.pick({""sv, ""sv, "H\2\0R"sv, "H\2\0C\1m\x91"sv,
                                        "c\1\0m\0\1mVt\0\1tMt\0\0S\0\1kR\0\0\0\0zzz"sv})));
  const Buffer values = to_hessian(DocumentGenerator(choices).generate());
  seed.insert(seed.end(), values.begin(), values.end());
  return seed;
}

void test::fuzz(Bytes input) {
  // Whatever converts, messages and Hessian 1 included, is copied to a stream that converts again.
  Output copy;
  const bool is_copied = !!convert(input, copy, {ValueFormat::hessian, ValueFormat::hessian});
  if (may_hold_message(input)) {
    Output again;
    return require(
        !is_copied || convert(copy.octets(), again, {ValueFormat::hessian, ValueFormat::hessian}),
        "a copy of messages is valid");
  }

  const auto whole = hessian::read_document(input);
  const auto pieces = hessian::read_document(in_pieces(input, 1 + input.size() % 13));
  require(!whole == !pieces, "the size of the pieces does not matter");
  if (!whole) return require(whole.error().message() == pieces.error().message(), "same error");

  // Streams are compared, since a document with a NaN does not equal itself.
  const Buffer written = to_hessian(*whole);
  require(written == to_hessian(*pieces), "the same values from pieces");
  require(is_copied, "copies");
  const auto copied = hessian::read_document(copy.octets());
  require(copied && to_hessian(*copied) == written, "a copy has the same values");

  if (const auto text = to_json_text(input, ValueFormat::hessian)) {
    Output again;
    const ConvertOptions deep{.limits = {.depth = 3002}};
    require(convert(as_octets(*text), again, deep) && again.text() == *text, "the text is JSON");
  }
}

}  // namespace bloat
