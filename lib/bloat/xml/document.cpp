#include "bloat/xml/document.hpp"

#include <fmt/core.h>

#include "bloat/xml/canonical_text.hpp"
#include "bloat/xml/lenient_reader.hpp"
#include "bloat/xml/parser.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

/// Parses a file and reads its root, whatever its lengths and checksums say.
Result<Element> read_unverified(Bytes file, Datagram& out, Buffer& space) {
  Result<Document> document = parse_document(file, Source::file);
  if (!document) return document.error();
  const Faults faults = read_root(document->root, {.verify = false}, out, space);
  if (!faults.empty()) return most_severe_error(faults);
  return std::move(document->root);
}

}  // namespace

Result<std::string> canonical_form(Bytes file) {
  Datagram datagram;
  Buffer space;
  const Result<Element> root = read_unverified(file, datagram, space);
  if (!root) return root.error();
  std::string text;
  append_canonical(*root, text);
  return text;
}

Result<std::string> seal_document(Bytes file) {
  Datagram datagram;
  Buffer payload_space;
  const Result<Element> root = read_unverified(file, datagram, payload_space);
  if (!root) return root.error();
  Buffer text_space;
  const Bytes payload = write_ip_payload(datagram, text_space);

  if (root->name != IpHeader::root.text) {
    const std::string needed = root->name + ".pseudoheader";
    if (root->child(needed) != nullptr) return std::string(as_text(payload));
    return Error{.cause = fmt::format("the checksum needs a <{}>", needed), .line = root->line};
  }
  HeaderText header;
  finalize(datagram.ip, payload.size(), header);
  Buffer text(datagram_size(header.size, payload.size()));
  write_datagram(header, payload, text);
  return std::string(as_text(text));
}

Faults check_document(Bytes file, Dtd dtd) {
  const Result<Document> document = parse_document(file, Source::file);
  if (!document) return {to_fault(document.error())};

  Datagram datagram;
  Buffer space;
  Faults faults = read_root(document->root, {.dtd = dtd}, datagram, space);
  if (datagram.ip.total_length.value > max_total_length) {
    faults.insert(faults.begin(),
                  {Fault::Kind::value, document->root.line,
                   fmt::format("total.length is {}, expected at most {}: send it in fragments",
                               datagram.ip.total_length.value, max_total_length)});
  }
  // A bare tcp or udp element has no pseudo-header, as on the wire. One with a DOCTYPE needs it.
  for (Fault& fault : faults) {
    if (fault.kind == Fault::Kind::unverified && document->has_doctype) {
      fault.kind = Fault::Kind::checksum;
    }
  }
  return faults;
}

}  // namespace bloat::xml
