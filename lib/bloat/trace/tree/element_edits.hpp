#pragma once

#include <algorithm>
#include <optional>

#include "bloat/xml/element.hpp"

namespace bloat::trace {

/// Removes the first child of that name and returns it.
inline std::optional<xml::Element> take_child(xml::Element& parent, std::string_view name) {
  const auto found = std::ranges::find(parent.children, name, &xml::Element::name);
  if (found == parent.children.end()) return std::nullopt;
  std::optional<xml::Element> child = std::move(*found);
  parent.children.erase(found);
  return child;
}

/// Likewise for the value of an attribute.
inline std::optional<std::string> take_attribute(xml::Element& element, std::string_view name) {
  const auto found = std::ranges::find(element.attributes, name, &xml::Element::Attribute::name);
  if (found == element.attributes.end()) return std::nullopt;
  std::optional<std::string> value = std::move(found->value);
  element.attributes.erase(found);
  return value;
}

}  // namespace bloat::trace
