#include "bloat/codec/decoder.hpp"
#include "bloat/codec/wrapper.hpp"
#include "bloat/xml/lenient_reader.hpp"
#include "bloat/xml/parser.hpp"

namespace bloat {

Result<DocumentPacket> decode_document(Bytes file, bool verify) {
  const Result<xml::Document> document = xml::parse_document(file, xml::Source::file);
  if (!document) return document.error();
  const auto refusal = [&](const char* cause) {
    return Error{.cause = cause, .line = document->root.line};
  };

  vocabulary::Datagram datagram;
  Buffer payload_space;
  const xml::Faults faults =
      xml::read_datagram(document->root, {.verify = verify}, datagram, payload_space);
  if (!faults.empty()) return xml::most_severe_error(faults);
  if (datagram.ip.is_fragment()) {
    return refusal("this is one fragment of a packet; decode a capture that holds all of them");
  }

  Buffer packet_space;
  const Decoded decoded = codec::restore(datagram, packet_space);
  if (decoded.outcome == Outcome::too_large) return refusal("the packet would pass 65,535 octets");
  if (decoded.outcome != Outcome::ok) {
    return refusal("a wrapper has no <ethernet>, and protocol 97 needs its EtherIP header");
  }
  return DocumentPacket{{decoded.packet.begin(), decoded.packet.end()}, decoded.layer};
}

}  // namespace bloat
