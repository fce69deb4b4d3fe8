// Records are trees of elements and attributes. XML writes them as they are; JSON and its binary
// relatives write an element as an object, and its attributes and children as members.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "bloat/jsonb/token.hpp"
#include "bloat/stream/output.hpp"
#include "bloat/trace/protocols/field_sink.hpp"

namespace bloat::trace {

/// XML is markup. JSON, JSON-B, JSON-C and Hessian are values.
enum class Notation : std::uint8_t { markup, values };

/// In JSON, the member that names an element in a list, and the list that holds an element's
/// repeated children.
inline constexpr std::string_view element_key = "element";
inline constexpr std::string_view items_key = "items";

/// An element's attributes come before its children. Text must be plain (record.hpp). In markup,
/// a list named `items_key` has no element of its own, and a field is an element that holds text.
class TreeWriter : public FieldSink {
 public:
  [[nodiscard]] virtual Notation notation() const = 0;

  virtual void number(std::string_view name, std::uint64_t value) = 0;
  virtual void text(std::string_view name, std::string_view value) = 0;
  /// A child that holds octets, in base64 unless the format is binary.
  virtual void octets(std::string_view name, Bytes value) = 0;
  /// Children of one name that each hold text.
  virtual void texts(std::string_view name, std::span<const std::string> values) = 0;
};

std::unique_ptr<TreeWriter> make_xml_tree_writer(Output& out);
std::unique_ptr<TreeWriter> make_json_tree_writer(Output& out, jsonb::Dialect dialect);
std::unique_ptr<TreeWriter> make_hessian_tree_writer(Output& out);

}  // namespace bloat::trace
