#include "bloat/trace/tree/value_shape.hpp"

#include "bloat/trace/tree/element_edits.hpp"

namespace bloat::trace {
namespace {

using xml::Element;

/// The visitor that turns a header's single values back into elements.
class Expander : public vocabulary::WritingVisitor<Expander> {
 public:
  explicit Expander(Element& header) : header_(header) {}

  void parent(auto /*name*/, const auto& body, auto... /*attributes*/) { body(); }

  template <class Name, class First, class... Others>
  void leaf(Name /*name*/, First /*first*/, Others... /*others*/) {
    if constexpr (is_left_out<First> && (is_left_out<Others> && ...)) {
      Element& child = add(Name::text);
      if (First::presence != vocabulary::Presence::fixed) {
        child.attributes.push_back({std::string(First::name.text), ""});
      }
    } else if constexpr (is_one_value<First, Others...>) {
      if (header_.attribute(Name::text) == nullptr) return;
      Element& child = add(Name::text);
      move(Name::text, child, First::name.text);
      (move(joined_name<Name, Others>.view(), child, Others::name.text), ...);
    }
  }

 private:
  Element& add(std::string_view name) {
    return header_.children.emplace_back(Element{.name = std::string(name), .line = header_.line});
  }

  void move(std::string_view from, Element& child, std::string_view to) {
    if (auto value = take_attribute(header_, from)) {
      child.attributes.push_back({std::string(to), *std::move(value)});
    }
  }

  Element& header_;
};

/// Puts the member for `Header`, if there is one, in its root element, together with the payload.
/// That element becomes the new payload.
template <class Header>
void nest(Element& packet, Element& payload) {
  std::optional<Element> header = take_child(packet, Header::root.text);
  if (!header) return;
  header->name = Header::name.text;
  Expander expander(*header);
  const Header blank{};
  Header::walk(expander, blank);

  Element root{.name = std::string(Header::root.text), .line = header->line};
  root.children.push_back(*std::move(header));
  if constexpr (std::same_as<Header, Ipv6Header>) {
    if (auto more = take_child(packet, "extensions")) root.children.push_back(*std::move(more));
  }
  root.children.push_back(std::move(payload));
  payload = Element{.name = std::string(vocabulary::payload_name.text), .line = root.line};
  payload.children.push_back(std::move(root));
}

}  // namespace

void restore_markup_shape(Element& packet) {
  const std::string name(vocabulary::payload_name.text);
  Element payload = take_child(packet, name).value_or(Element{.name = name, .line = packet.line});
  nest<vocabulary::TcpHeader>(packet, payload);
  nest<vocabulary::UdpHeader>(packet, payload);
  nest<vocabulary::IpHeader>(packet, payload);
  nest<Ipv6Header>(packet, payload);
  packet.children.push_back(std::move(payload.children.empty() ? payload : payload.children[0]));
}

}  // namespace bloat::trace
