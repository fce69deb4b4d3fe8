// Any well-formed XML as Elements, through libxml2. Nothing that a document names is ever opened,
// and an internal DTD subset, namespaces and all entities but XML's five are refused.
#pragma once

#include <memory>
#include <optional>

#include "bloat/base/bytes.hpp"
#include "bloat/base/result.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::xml {

inline constexpr std::size_t max_depth = 16;
/// In a document, or in one child of a streamed root. A datagram has at most 150.
inline constexpr std::size_t max_elements = 512;
/// Between one '<' and the next. libxml2's time grows with the square of a tag's attributes.
inline constexpr std::size_t max_quotes = 512;

enum class Source : std::uint8_t {
  wire,  ///< UTF-8 only.
  file,  ///< In any encoding that it marks or declares.
};

struct ParseOptions {
  Source source = Source::file;
  /// A root of this name does not keep its children, but hands them to Parser::next_child().
  std::string streamed_root = {};
  /// Octets in the document, or in one child of a streamed root.
  std::size_t max_size = std::size_t{1} << 20;
  std::size_t max_depth = xml::max_depth;
  std::size_t max_elements = xml::max_elements;
};

class Parser {
 public:
  explicit Parser(ParseOptions options);
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser();

  /// The last piece, which may be empty, says so. Children that were whole before an error can
  /// still be taken.
  Result<void> feed(Bytes piece, bool last);

  /// Has no name until its start tag has been read.
  [[nodiscard]] Element& root();
  [[nodiscard]] bool has_doctype() const;
  std::optional<Element> next_child();

 private:
  class State;
  std::unique_ptr<State> state_;
};

struct Document {
  Element root;
  bool has_doctype = false;
};

/// A Parser for a whole document.
Result<Document> parse_document(Bytes text, Source source);

}  // namespace bloat::xml
