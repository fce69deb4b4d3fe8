#include "bloat/xml/element.hpp"

#include <algorithm>

namespace bloat::xml {

const Element* Element::child(std::string_view child_name) const {
  const auto found = std::ranges::find(children, child_name, &Element::name);
  return found == children.end() ? nullptr : &*found;
}

const std::string* Element::attribute(std::string_view attribute_name) const {
  const auto found = std::ranges::find(attributes, attribute_name, &Attribute::name);
  return found == attributes.end() ? nullptr : &found->value;
}

void append_without_blanks(std::string_view text, std::string& out) {
  // Well-formed text has no other characters up to the space.
  const auto is_blank = [](unsigned char c) { return c <= ' '; };
  while (!text.empty()) {
    const std::size_t run = std::ranges::find_if(text, is_blank) - text.begin();
    out.append(text.substr(0, run));
    text.remove_prefix(std::min(run + 1, text.size()));
  }
}

}  // namespace bloat::xml
