#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bloat::xml {

/// An element as it arrived, in its own order.
struct Element {
  struct Attribute {
    std::string name;
    std::string value;
  };

  /// The first of that name, or null.
  [[nodiscard]] const Element* child(std::string_view child_name) const;
  [[nodiscard]] const std::string* attribute(std::string_view attribute_name) const;

  std::string name;
  std::vector<Attribute> attributes;
  std::vector<Element> children;
  std::string text;  ///< Its own character data, joined; none of the blanks between children.
  std::uint64_t line = 0;
};

/// Appends `text` without its whitespace, which base64 ignores.
void append_without_blanks(std::string_view text, std::string& out);

}  // namespace bloat::xml
