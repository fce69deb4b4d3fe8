// Fills in any part of the vocabulary from an Element, and reports all that is wrong with it.
#pragma once

#include <fmt/format.h>

#include "bloat/base/text.hpp"
#include "bloat/vocabulary/value_text.hpp"
#include "bloat/xml/element.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::xml {

/// The DTD's spelling of an attribute that others may spell correctly.
inline std::string_view dtd_spelling(std::string_view name) {
  return name == "reliability" ? "relibility" : name;
}

template <class T>
bool parse_value(std::string_view text, T& value) {
  if constexpr (vocabulary::Word<T>) {
    const auto is_it = [text](std::string_view word) { return equals_ignoring_case(word, text); };
    const auto* const found = std::ranges::find_if(vocabulary::words_of<T>, is_it);
    if (found != vocabulary::words_of<T>.end())
      value = static_cast<T>(found - vocabulary::words_of<T>.begin());
    return found != vocabulary::words_of<T>.end();
  } else {
    using vocabulary::scan;
    const char* const end = text.data() + text.size();
    const bool is_whole = scan(text.data(), end, value) == end;
    // In UDP, 0 would mean that the packet has no checksum.
    if constexpr (std::same_as<T, vocabulary::Checksum>) value.value = is_whole ? value.value : 1;
    return is_whole || std::same_as<T, vocabulary::Length> || std::same_as<T, vocabulary::Checksum>;
  }
}

template <vocabulary::Number T>
std::string expectation(const T& /*number*/) {
  return fmt::format("a number from 0 to {}", vocabulary::max_of<T>());
}
template <std::uint32_t Value>
std::string expectation(const vocabulary::Constant<Value>& /*constant*/) {
  return std::to_string(Value);
}
template <vocabulary::Word T>
std::string expectation(const T& /*word*/) {
  return fmt::format("one of {}", fmt::join(vocabulary::words_of<T>, ", "));
}
inline std::string expectation(const Ipv4Address& /*address*/) {
  return "an address like 192.0.2.1";
}
inline std::string expectation(const MacAddress& /*address*/) {
  return "a MAC like 00:00:5e:00:53:01";
}
inline std::string expectation(const vocabulary::Padding& /*padding*/) { return "only zeros"; }
inline std::string expectation(const vocabulary::Hex& /*octets*/) {
  return fmt::format("up to {} octets in hex", std::size_t{vocabulary::Hex::static_capacity});
}
template <class T>
std::string expectation(const std::optional<T>& /*value*/) {
  return expectation(T{});
}

/// Hands out each child of the element at hand once, and reports all that is missing or left over.
class ElementWalk {
 public:
  ElementWalk(const Element& root, Faults& faults) : faults_(faults) { enter(root); }

  /// The first child of that name that has not been taken.
  const Element* take_if_there(std::string_view name) {
    Level& level = levels_.back();
    for (std::size_t i = 0; i < level.taken.size(); ++i) {
      if (level.taken[i] || parent().children[i].name != name) continue;
      level.taken[i] = true;
      return &parent().children[i];
    }
    return nullptr;
  }

  /// The same, but it is a fault if there is none.
  const Element* take(std::string_view name) {
    if (const Element* child = take_if_there(name)) return child;
    report(Fault::Kind::structure, parent(), fmt::format("<{}> is missing", name));
    return nullptr;
  }

  void enter(const Element& element) {
    levels_.push_back({&element, std::vector<bool>(element.children.size())});
  }

  void leave() {
    const Element& element = parent();
    for (std::size_t i = 0; i < element.children.size(); ++i) {
      if (levels_.back().taken[i]) continue;
      const Element& child = element.children[i];
      const bool is_repeated = element.child(child.name) != &child;
      faults_.push_back(
          {Fault::Kind::structure, child.line,
           fmt::format("{} <{}> in <{}>", is_repeated ? "one too many" : "unknown element",
                       printable(child.name), element.name)});
    }
    if (!trim(element.text).empty()) {
      report(Fault::Kind::structure, element,
             fmt::format("stray text \"{}\"", printable(trim(element.text), 20)));
    }
    levels_.pop_back();
  }

  void refuse_other_attributes(const Element& element,
                               std::initializer_list<std::string_view> known) {
    for (const Element::Attribute& attribute : element.attributes) {
      const std::string_view name = dtd_spelling(attribute.name);
      const bool is_repeated = name != attribute.name && element.attribute(name) != nullptr;
      if (std::ranges::find(known, name) != known.end() && !is_repeated) continue;
      report(Fault::Kind::structure, element,
             fmt::format("unknown attribute {}", printable(attribute.name)));
    }
  }

  const std::string* find_attribute(const Element& element, std::string_view name,
                                    vocabulary::Presence presence) {
    for (const Element::Attribute& attribute : element.attributes) {
      if (dtd_spelling(attribute.name) == name) return &attribute.value;
    }
    if (presence == vocabulary::Presence::required) {
      report(Fault::Kind::structure, element, fmt::format("the attribute {} is missing", name));
    }
    return nullptr;
  }

  void report_value(const Element& element, std::string_view name, std::string_view value,
                    const std::string& expected) {
    report(Fault::Kind::value, element,
           fmt::format("{} is \"{}\", expected {}", name, printable(value, 40), expected));
  }

  void report(Fault::Kind kind, const Element& element, std::string_view message) {
    faults_.push_back({kind, element.line, fmt::format("<{}>: {}", element.name, message)});
  }

  [[nodiscard]] const Element& parent() const { return *levels_.back().element; }

 private:
  struct Level {
    const Element* element;
    std::vector<bool> taken;
  };

  Faults& faults_;
  std::vector<Level> levels_;
};

/// The visitor that reads.
class TreeVisitor {
 public:
  explicit TreeVisitor(ElementWalk& walk) : walk_(walk) {}

  void leaf(auto name, auto... attributes) {
    parent(
        name, [] {}, attributes...);
  }

  void parent(auto name, const auto& body, auto... attributes) {
    const Element* const element = walk_.take(name.text);
    if (element != nullptr) {
      walk_.refuse_other_attributes(*element, {attributes.name.text...});
      (read_attribute(*element, attributes), ...);
      walk_.enter(*element);
      body();
      walk_.leave();
    }
    visited_ = element;
  }

  template <class Parts>
  void repeat(Parts& parts) {
    parts.clear();
    for (const Element& child : walk_.parent().children) {
      vocabulary::any_alternative<typename Parts::value_type>(
          [&]<class Part>(std::type_identity<Part>) {
            if (child.name != Part::name.text || parts.size() == parts.capacity()) return false;
            Part::walk(*this, vocabulary::add_part<Part>(parts));
            return true;
          });
    }
  }

  template <class Part>
  void maybe(std::optional<Part>& part) {
    part.reset();
    if (walk_.parent().child(Part::name.text) != nullptr) Part::walk(*this, part.emplace());
  }

  void require(bool condition, std::string_view fault) {
    if (!condition && visited_ != nullptr) walk_.report(Fault::Kind::value, *visited_, fault);
  }

  /// Also corrects the stated length, for callers that do not verify.
  void require_length(std::uint8_t& stated, std::size_t actual) {
    if (stated == actual || visited_ == nullptr) return;
    walk_.report(Fault::Kind::length, *visited_,
                 fmt::format("length is {}, expected {}", stated, actual));
    stated = static_cast<std::uint8_t>(actual);
  }

 private:
  template <class Attribute>
  void read_attribute(const Element& element, Attribute& attribute) {
    const std::string_view name = Attribute::name.text;
    const std::string* const text = walk_.find_attribute(element, name, Attribute::presence);
    if (text == nullptr) {
      attribute.value = {};
    } else if (!parse_value(*text, attribute.value)) {
      walk_.report_value(element, name, *text, expectation(attribute.value));
    }
  }

  ElementWalk& walk_;
  const Element* visited_ = nullptr;
};

}  // namespace bloat::xml
