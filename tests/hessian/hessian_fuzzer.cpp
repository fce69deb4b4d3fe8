#include "bloat/convert/convert.hpp"
#include "documents.hpp"
#include "support/fuzz.hpp"

namespace bloat {

Buffer test::fuzz_seed(Choices& choices) {
  return to_hessian(DocumentGenerator(choices).generate());
}

void test::fuzz(Bytes input) {
  const auto whole = hessian::read_document(input);
  const auto pieces = hessian::read_document(in_pieces(input, 1 + input.size() % 13));
  require(!whole == !pieces, "the size of the pieces does not matter");
  if (!whole) return require(whole.error().message() == pieces.error().message(), "same error");

  // Streams are compared, since a document with a NaN does not equal itself.
  const Buffer written = to_hessian(*whole);
  require(written == to_hessian(*pieces), "the same values from pieces");
  Output copy;
  require(!!convert(input, copy, {ValueFormat::hessian, ValueFormat::hessian}), "copies");
  const auto copied = hessian::read_document(copy.octets());
  require(copied && to_hessian(*copied) == written, "a copy has the same values");

  if (const auto text = to_json_text(input, ValueFormat::hessian)) {
    Output again;
    const ConvertOptions deep{.limits = {.depth = 3002}};
    require(convert(as_octets(*text), again, deep) && again.text() == *text, "the text is JSON");
  }
}

}  // namespace bloat
