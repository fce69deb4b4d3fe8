#include "bloat/trace/tree/fields.hpp"

#include <charconv>

#include "bloat/trace/intake.hpp"
#include "bloat/trace/tree/base64_text.hpp"
#include "bloat/xml/tree_visitor.hpp"

namespace bloat::trace {

using xml::Element;
using xml::Fault;

Fields::Fields(const Element& element, xml::Faults& faults,
               std::initializer_list<std::string_view> known)
    : element_(element),
      faults_(faults),
      walk_(std::make_unique<xml::ElementWalk>(element, faults)) {
  walk_->refuse_other_attributes(element, known);
}

Fields::~Fields() { walk_->leave(); }

std::optional<std::uint64_t> Fields::read_number(std::string_view name, std::uint64_t max) {
  const std::string* const text = element_.attribute(name);
  if (text == nullptr) return std::nullopt;
  std::uint64_t value = 0;
  const char* const end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, value);
  if (error == std::errc() && stop == end && value <= max) return value;
  walk_->report_value(element_, name, *text, fmt::format("a number from 0 to {}", max));
  return std::nullopt;
}

std::optional<std::size_t> Fields::read_word(std::string_view name,
                                             std::span<const std::string_view> words) {
  const std::string* const text = element_.attribute(name);
  if (text == nullptr) return std::nullopt;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (equals_ignoring_case(*text, words[i])) return i;
  }
  walk_->report_value(element_, name, *text, fmt::format("one of {}", fmt::join(words, ", ")));
  return std::nullopt;
}

void Fields::text(std::string_view name, std::string& value) {
  const std::string* const text = element_.attribute(name);
  if (text == nullptr) return;
  check_text(name, *text);
  value = *text;
}

void Fields::require(std::string_view name) {
  walk_->find_attribute(element_, name, vocabulary::Presence::required);
}

const Element* Fields::take(std::string_view name) { return walk_->take_if_there(name); }

Buffer Fields::octets_of(const Element* element) {
  if (element == nullptr) return {};
  check_leaf(*element);
  auto octets = parse_base64(element->text);
  if (!octets) walk_->report(Fault::Kind::value, *element, "its text is not base64");
  return std::move(octets).value_or(Buffer());
}

std::string Fields::text_of(const Element& element) {
  check_leaf(element);
  if (element.text.size() > max_note_size) check_text(element.name, element.text);
  return element.text;
}

void Fields::check_text(std::string_view name, std::string_view text) {
  if (text.size() <= max_note_size && is_plain_text(text)) return;
  walk_->report_value(element_, name, text,
                      fmt::format("up to {} octets without control characters", max_note_size));
}

void Fields::check_leaf(const Element& element) {
  walk_->refuse_other_attributes(element, {});
  if (element.children.empty()) return;
  walk_->report(Fault::Kind::structure, element,
                fmt::format("<{}> cannot stand here", printable(element.children[0].name)));
}

void Fields::report(std::string_view message, Fault::Kind kind) {
  walk_->report(kind, element_, message);
}

std::vector<Error> to_errors(const xml::Faults& faults) {
  std::vector<Error> errors;
  for (const Fault& fault : faults) {
    const bool is_stale = fault.kind == Fault::Kind::length || fault.kind == Fault::Kind::checksum;
    errors.push_back({.cause = fault.message + std::string(is_stale ? no_verify_advice : ""),
                      .line = fault.line == 0 ? std::nullopt : std::optional(fault.line)});
  }
  return errors;
}

}  // namespace bloat::trace
