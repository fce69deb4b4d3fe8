#include "bloat/xml/lenient_reader.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/simd/base64.hpp"
#include "bloat/xml/dtd.hpp"
#include "bloat/xml/parser.hpp"
#include "bloat/xml/tree_reader.hpp"
#include "bloat/xml/verifier.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

/// One reading of one datagram.
class Reading {
 public:
  Reading(const Scrutiny& scrutiny, Datagram& out, Buffer& space)
      : scrutiny_(scrutiny), out_(out), space_(space) {}

  void ip_text(std::string_view text) {
    if (const std::optional<Element> root = parse(text)) {
      if (const Element* const payload = ip_header(*root)) base64(*payload);
    }
  }

  void transport_text(std::string_view text) {
    if (const std::optional<Element> root = parse(text)) transport(*root, &out_.ip);
  }

  void datagram(const Element& root) {
    const Element* const payload = ip_header(root);
    if (payload == nullptr) return;
    if (payload->children.size() == 1 && payload->text.empty()) {
      return unfolded(payload->children.front());
    }
    if (!base64(*payload)) return;
    out_.transport = transport_in(out_.ip, out_.payload);
    if (out_.transport == Transport::none) return;

    // Lines inside base64 would help nobody.
    const std::size_t first = faults_.size();
    transport_text(as_text(out_.payload));
    for (Fault& fault : std::span(faults_).subspan(first)) {
      fault.line = payload->line;
      if (fault.kind < Fault::Kind::length) fault.message.insert(0, "inside the payload: ");
    }
  }

  /// `around` is null for an element that stands alone.
  void transport(const Element& root, const IpHeader* around) {
    if (out_.transport == Transport::tcp) return transport_as(root, around, out_.tcp);
    transport_as(root, around, out_.udp);
  }

  Faults finish() {
    if (!scrutiny_.verify) {
      std::erase_if(faults_, [](const Fault& fault) { return fault.kind >= Fault::Kind::length; });
    }
    std::ranges::stable_sort(faults_, {}, &Fault::line);
    return std::move(faults_);
  }

 private:
  std::optional<Element> parse(std::string_view text) {
    Result<Document> document = parse_document(as_octets(text), Source::wire);
    if (document) return std::move(document->root);
    faults_.push_back(to_fault(document.error()));
    return std::nullopt;
  }

  void report(Fault::Kind kind, const Element& element, std::string message) {
    faults_.push_back({kind, element.line, std::move(message)});
  }

  template <class Header>
  Tree<Header> tree(const Element& root, Header& header) {
    if (root.name != Header::root.text) {
      report(
          Fault::Kind::structure, root,
          fmt::format("the root is <{}>, expected <{}>", printable(root.name), Header::root.text));
      return {};
    }
    const std::size_t before = faults_.size();
    if (scrutiny_.dtd) validate(root, *scrutiny_.dtd, faults_);
    const bool is_valid = faults_.size() == before;

    Faults found;
    const Tree<Header> result = read_tree(root, header, found);
    // The DTD has said the same in other words.
    const auto is_new = [&](const Fault& fault) {
      return is_valid || fault.kind != Fault::Kind::structure;
    };
    std::ranges::copy_if(found, std::back_inserter(faults_), is_new);
    return result;
  }

  /// Returns the payload element, if there is one.
  const Element* ip_header(const Element& root) {
    out_.transport = Transport::none;
    const Element* const payload = tree(root, out_.ip).payload;
    if (scrutiny_.verify && payload != nullptr) verify_ip(root, faults_);
    return payload;
  }

  void unfolded(const Element& root) {
    out_.transport = transport_named(out_.ip);
    if (out_.transport != Transport::none) return transport(root, &out_.ip);
    report(Fault::Kind::value, root,
           fmt::format("<{}> in a payload needs protocol 6 or 17, and no fragment",
                       printable(root.name)));
  }

  template <class Header>
  void transport_as(const Element& root, const IpHeader* around, Header& header) {
    const auto [pseudo_header, payload] = tree(root, header);
    if (payload == nullptr) return;
    if (pseudo_header && around == nullptr) {
      out_.ip.source = pseudo_header->source;
      out_.ip.destination = pseudo_header->destination;
    } else if (pseudo_header && (pseudo_header->source != around->source ||
                                 pseudo_header->destination != around->destination)) {
      report(Fault::Kind::checksum, root, "the pseudo-header's addresses are not the IP header's");
    }
    if (scrutiny_.verify) verify_transport<Header>(root, around, faults_);
    base64(*payload);
  }

  bool base64(const Element& payload) {
    if (!payload.children.empty()) {
      const Element& child = payload.children.back();
      report(Fault::Kind::structure, child,
             fmt::format("<{}> in a payload, expected base64", printable(child.name)));
      return false;
    }
    std::string text;
    append_without_blanks(payload.text, text);
    const MutableBytes octets = at_least(space_, text.size() / 4 * 3);
    const std::optional<std::size_t> size = base64_decode(text, octets.data());
    if (!size) report(Fault::Kind::value, payload, "the payload is not base64");
    out_.payload = octets.first(size.value_or(0));
    return size.has_value();
  }

  const Scrutiny& scrutiny_;
  Datagram& out_;
  Buffer& space_;
  Faults faults_;
};

}  // namespace

Faults read_ip(std::string_view text, const Scrutiny& scrutiny, Datagram& out, Buffer& space) {
  Reading reading(scrutiny, out, space);
  reading.ip_text(text);
  return reading.finish();
}

Faults read_transport(std::string_view text, const Scrutiny& scrutiny, Datagram& out,
                      Buffer& space) {
  Reading reading(scrutiny, out, space);
  reading.transport_text(text);
  return reading.finish();
}

Faults read_datagram(const Element& ip, const Scrutiny& scrutiny, Datagram& out, Buffer& space) {
  Reading reading(scrutiny, out, space);
  reading.datagram(ip);
  return reading.finish();
}

Faults read_root(const Element& root, const Scrutiny& scrutiny, Datagram& out, Buffer& space) {
  const bool is_tcp = root.name == TcpHeader::root.text;
  if (!is_tcp && root.name != UdpHeader::root.text)
    return read_datagram(root, scrutiny, out, space);
  out.transport = is_tcp ? Transport::tcp : Transport::udp;
  Reading reading(scrutiny, out, space);
  reading.transport(root, nullptr);
  return reading.finish();
}

const Fault& gravest(const Faults& faults) {
  return *std::ranges::min_element(faults, {}, &Fault::kind);
}

Error gravest_error(const Faults& faults) {
  const Fault& fault = gravest(faults);
  return {.cause = fault.message, .line = fault.line};
}

Fault to_fault(const Error& error) {
  return {Fault::Kind::structure, error.line.value_or(1), error.cause};
}

}  // namespace bloat::xml
