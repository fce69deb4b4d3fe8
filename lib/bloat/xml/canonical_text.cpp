#include "bloat/xml/canonical_text.hpp"

#include <set>

#include "bloat/xml/markup.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

/// The visitor that collects the names of the elements that the DTD does not declare EMPTY.
struct ParentNames : WritingVisitor<ParentNames> {
  void leaf(auto /*name*/, const auto&... /*attributes*/) {}
  void parent(auto name, const auto& body, const auto&... /*attributes*/) {
    names.insert(name.text);
    body();
  }
  template <class Parts>
  void repeat(const Parts& /*parts*/) {
    add<typename Parts::value_type>();
  }
  template <class Part>
  void maybe(const std::optional<Part>& /*part*/) {
    add<Part>();
  }

  template <class Parts>
  void add() {
    any_alternative<Parts>([this]<class Part>(std::type_identity<Part>) {
      const Part part{};
      Part::walk(*this, part);
      return false;
    });
  }

  std::set<std::string_view> names{IpHeader::root.text, TcpHeader::root.text, UdpHeader::root.text,
                                   payload_name.text};
};

bool is_parent(std::string_view name) {
  static const std::set<std::string_view> names = [] {
    ParentNames visitor;
    visitor.add<std::variant<IpHeader, TcpHeader, UdpHeader, PseudoHeader<TcpHeader>,
                             PseudoHeader<UdpHeader>>>();
    return visitor.names;
  }();
  return names.contains(name);
}

void append_escaped(std::string_view value, std::string& out) {
  for (const char c : value) {
    switch (c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '"': out += "&quot;"; break;
      default: out += c;
    }
  }
}

void append_folded(const Element& transport, std::string& out) {
  const std::string text =
      "<" + transport.name + ">" + canonical_content(transport) + "</" + transport.name + ">";
  const std::size_t start = out.size();
  out.resize(start + base64_size(text.size()));
  base64_encode(as_octets(text), &out[start]);
}

}  // namespace

void append_canonical(const Element& element, std::string& out) {
  (out += '<') += element.name;
  for (const auto& [name, value] : element.attributes) {
    ((out += ' ') += name) += "=\"";
    append_escaped(value, out);
    out += '"';
  }
  if (element.children.empty() && !is_parent(element.name)) {
    out += "/>";
    return;
  }
  out += '>';
  if (element.name != payload_name.text) {
    for (const Element& child : element.children) append_canonical(child, out);
  } else if (element.children.empty()) {
    append_without_blanks(element.text, out);
  } else {
    append_folded(element.children.front(), out);
  }
  ((out += "</") += element.name) += '>';
}

std::string canonical_content(const Element& transport) {
  std::string text;
  for (const Element& child : transport.children) {
    if (!child.name.ends_with(".pseudoheader")) append_canonical(child, text);
  }
  return text;
}

}  // namespace bloat::xml
