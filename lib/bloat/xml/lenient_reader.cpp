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

/// A more severe fault may be the cause of less severe ones, so it is the one to report.
int severity(Fault::Kind kind) {
  switch (kind) {
    case Fault::Kind::structure: return 5;
    case Fault::Kind::dtd: return 4;
    case Fault::Kind::value: return 3;
    case Fault::Kind::length: return 2;
    case Fault::Kind::checksum: return 1;
    case Fault::Kind::unverified: break;
  }
  return 0;
}

/// Whether a fault is about a length or a checksum, which only verifying looks at.
bool is_from_verifying(Fault::Kind kind) {
  return kind == Fault::Kind::length || kind == Fault::Kind::checksum ||
         kind == Fault::Kind::unverified;
}

/// Reads one datagram and collects its faults.
class Reading {
 public:
  Reading(const Checks& checks, Datagram& out, Buffer& space)
      : checks_(checks), out_(out), space_(space) {}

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
      return inline_transport(payload->children.front());
    }
    if (!base64(*payload)) return;
    out_.transport = transport_in(out_.ip, out_.payload);
    if (out_.transport == Transport::none) return;

    // A line number inside the decoded base64 would not be found in the file.
    const std::size_t first = faults_.size();
    transport_text(as_text(out_.payload));
    for (Fault& fault : std::span(faults_).subspan(first)) {
      fault.line = payload->line;
      if (!is_from_verifying(fault.kind)) fault.message.insert(0, "inside the payload: ");
    }
  }

  /// `around` is null for an element that stands alone.
  void transport(const Element& root, const IpHeader* around) {
    if (out_.transport == Transport::tcp) return transport_as(root, around, out_.tcp);
    transport_as(root, around, out_.udp);
  }

  Faults finish() {
    if (!checks_.verify) {
      std::erase_if(faults_, [](const Fault& fault) { return is_from_verifying(fault.kind); });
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
    if (checks_.dtd) validate(root, *checks_.dtd, faults_);
    const bool is_valid = faults_.size() == before;

    Faults found;
    const Tree<Header> result = read_tree(root, header, found);
    // Validation has already reported faults of structure.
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
    if (checks_.verify && payload != nullptr) verify_ip(root, faults_);
    return payload;
  }

  void inline_transport(const Element& root) {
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
    if (checks_.verify) verify_transport<Header>(root, around, faults_);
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

  const Checks& checks_;
  Datagram& out_;
  Buffer& space_;
  Faults faults_;
};

}  // namespace

Faults read_ip(std::string_view text, const Checks& checks, Datagram& out, Buffer& space) {
  Reading reading(checks, out, space);
  reading.ip_text(text);
  return reading.finish();
}

Faults read_transport(std::string_view text, const Checks& checks, Datagram& out, Buffer& space) {
  Reading reading(checks, out, space);
  reading.transport_text(text);
  return reading.finish();
}

Faults read_datagram(const Element& ip, const Checks& checks, Datagram& out, Buffer& space) {
  Reading reading(checks, out, space);
  reading.datagram(ip);
  return reading.finish();
}

Faults read_root(const Element& root, const Checks& checks, Datagram& out, Buffer& space) {
  const bool is_tcp = root.name == TcpHeader::root.text;
  if (!is_tcp && root.name != UdpHeader::root.text) return read_datagram(root, checks, out, space);
  out.transport = is_tcp ? Transport::tcp : Transport::udp;
  Reading reading(checks, out, space);
  reading.transport(root, nullptr);
  return reading.finish();
}

const Fault& most_severe(const Faults& faults) {
  return *std::ranges::max_element(faults, {},
                                   [](const Fault& fault) { return severity(fault.kind); });
}

Error most_severe_error(const Faults& faults) {
  const Fault& fault = most_severe(faults);
  return {.cause = fault.message, .line = fault.line};
}

Fault to_fault(const Error& error) {
  return {Fault::Kind::structure, error.line.value_or(1), error.cause};
}

}  // namespace bloat::xml
