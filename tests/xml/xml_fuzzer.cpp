// The input is a datagram, or else a tcp or udp element, which is then put into one.
#include "bloat/simd/base64.hpp"
#include "bloat/xml/document.hpp"
#include "support/datagrams.hpp"
#include "support/fuzz.hpp"
#include "support/packets.hpp"
#include "xml/agreement.hpp"

namespace bloat::test {
namespace {

std::string inside_datagram(Bytes element) {
  const bool is_udp = as_text(element).starts_with("<u");
  const std::string model = encode(is_udp ? udp_packet({}) : tcp_packet({})).at(0);
  std::string base64(base64_size(element.size()), '=');
  base64_encode(element, base64.data());
  return model.substr(0, model.find("<payload>")) + "<payload>" + base64 + "</payload></ip>";
}

}  // namespace

Buffer fuzz_seed(Choices& choices) {
  const Datagrams datagrams = choices.one_in(4)
                                  ? encode(any_frame(choices), {.layer = Layer::ethernet})
                                  : encode(any_packet(choices), {.max_datagram = 3000});
  vocabulary::Datagram read;
  Buffer space;
  xml::read_canonical_ip(datagrams.at(0), true, read, space);
  const bool takes_element = as_text(read.payload).starts_with('<') && choices.one_in(2);
  const Bytes seed = takes_element ? read.payload : as_octets(datagrams[0]);
  return {seed.begin(), seed.end()};
}

void fuzz(Bytes input) {
  const std::string_view given = as_text(input);
  const std::string text = given.starts_with("<?") ? std::string(given) : inside_datagram(input);
  for (const bool verify : {true, false}) {
    require(Comparison().readers_agree(text, verify), "the readers agree");
  }
  const Decoded decoded = Decoder({.verify = false, .explain = true}).decode(as_octets(text));
  require(decoded.packet.size() <= max_packet_size, "packets are bounded");

  const bool is_faultless = xml::check_document(input).empty();
  const Result<std::string> sealed = xml::seal_document(input);
  if (sealed && sealed->starts_with("<?xml") && sealed->size() < 65'000) {
    require(xml::check_document(as_octets(*sealed)).empty(), "a sealed document has no fault");
  }
  require(!is_faultless || xml::canonical_form(input), "a faultless document can be read");
}

}  // namespace bloat::test
