#include "bloat/xml/parser.hpp"

#include <fmt/core.h>
#include <libxml/parser.h>
#include <libxml/parserInternals.h>

#include <deque>

#include "bloat/xml/error_capture.hpp"
#include "bloat/xml/prescreen.hpp"

namespace bloat::xml {
namespace {

/// libxml2 is fed this much at a time, which is also how closely ParseOptions::max_size holds.
constexpr std::size_t slice_size = 16'384;

std::string_view from_libxml(const xmlChar* text) { return reinterpret_cast<const char*>(text); }

std::string_view from_libxml(const xmlChar* begin, const xmlChar* end) {
  return as_text({begin, end});
}

}  // namespace

/// Builds Elements from libxml2's SAX events.
class Parser::State {
 public:
  explicit State(ParseOptions options) : options_(std::move(options)), prescreen_(options_.source) {
    xmlInitParser();
    xmlSAXHandler sax{};
    sax.initialized = XML_SAX2_MAGIC;
    sax.internalSubset = on_doctype;
    sax.getEntity = on_entity;
    sax.startElementNs = on_start;
    sax.endElementNs = on_end;
    sax.characters = sax.ignorableWhitespace = sax.cdataBlock = on_text;
    sax.serror = [](void* state, auto* error) { self(state).on_error(*error); };
    context_.reset(xmlCreatePushParserCtxt(&sax, this, nullptr, 0, nullptr));
    if (!context_) throw std::bad_alloc();
  }

  Result<void> feed(Bytes piece, bool last) {
    do {
      const Bytes slice = piece.first(std::min(piece.size(), slice_size));
      piece = piece.subspan(slice.size());
      if (!error_) feed_slice(slice, last && piece.empty());
      if (error_) return *error_;
    } while (!piece.empty());
    return {};
  }

  Document document;
  std::deque<Element> children;

 private:
  void feed_slice(Bytes slice, bool last) {
    if (size_ > options_.max_size) {
      return fail(fmt::format("more than {} octets in one document or record", options_.max_size));
    }
    size_ += slice.size();
    const Result<std::string_view> text = prescreen_.pass(slice, last);
    if (!text) return fail(text.error().cause);
    if (text->empty() && !last) return;
    if (!std::exchange(has_options_, true)) {
      // NOENT expands only XML's five predefined entities, since no other can be declared.
      const int encoding = prescreen_.is_utf8() ? XML_PARSE_IGNORE_ENC : 0;
      xmlCtxtUseOptions(context_.get(), XML_PARSE_NONET | XML_PARSE_NOENT | encoding);
    }
    // Errors in converting from another encoding do not come to the parser's own handler.
    const ErrorCapture capture([this](const xmlError& error) { on_error(error); });
    const int status =
        xmlParseChunk(context_.get(), text->data(), static_cast<int>(text->size()), last ? 1 : 0);
    if (status != XML_ERR_OK && context_->wellFormed == 0) fail("not well-formed XML");
    if (last && (!open_.empty() || document.root.name.empty())) fail(cut_off());
  }

  [[nodiscard]] std::string cut_off() const {
    if (open_.empty()) return "the document has no root element";
    return fmt::format("the document is cut off inside <{}>", printable(open_.back()->name));
  }

  [[nodiscard]] std::uint64_t line() const {
    return prescreen_.skipped_lines() + (context_->input != nullptr ? context_->input->line : 1);
  }

  /// Only the first error is kept.
  void fail(std::string cause) {
    if (!error_) error_ = Error{.cause = std::move(cause), .line = line()};
  }

  /// For callbacks. After an error of its own, libxml2 stops by itself.
  void refuse(std::string cause) {
    fail(std::move(cause));
    xmlStopParser(context_.get());
  }

  void on_error(const xmlError& error) {
    if (error.level < XML_ERR_ERROR) return;
    if (error.code == XML_I18N_CONV_FAILED) {
      return fail("the text is not in the encoding that it declares (save it as UTF-8)");
    }
    // With this error libxml2 reports that one tag or comment is too large for its buffer.
    if (error.code == XML_ERR_INTERNAL_ERROR && size_ + slice_size >= XML_MAX_LOOKUP_LIMIT) {
      return fail(
          fmt::format("a tag or a comment passes the limit of {} octets", XML_MAX_LOOKUP_LIMIT));
    }
    const bool has_ended = error.code == XML_ERR_DOCUMENT_END && !open_.empty();
    const std::string_view message = error.message != nullptr ? error.message : "";
    const std::string_view first_line = message.substr(0, message.find('\n'));
    fail(has_ended ? cut_off() : "not well-formed XML: " + printable(first_line, 160));
  }

  [[nodiscard]] bool is_at_streamed_root() const {
    return open_.size() == 1 && document.root.name == options_.streamed_root;
  }

  static State& self(void* state) { return *static_cast<State*>(state); }

  static void on_doctype(void* state, const xmlChar* /*name*/, const xmlChar* /*public_id*/,
                         const xmlChar* /*system_id*/) {
    self(state).document.has_doctype = true;
    if (*self(state).context_->input->cur == '[') {
      self(state).refuse("an internal DTD subset is not allowed");
    }
  }

  static xmlEntity* on_entity(void* state, const xmlChar* name) {
    self(state).fail(
        fmt::format("the entity &{}; is not one of XML's five", printable(from_libxml(name))));
    return nullptr;
  }

  static void on_start(void* state, const xmlChar* name, const xmlChar* prefix,
                       const xmlChar* /*uri*/, int namespaces, const xmlChar** /*declared*/,
                       int attribute_count, int /*defaulted*/, const xmlChar** attributes) {
    Element element{.name = std::string(from_libxml(name)), .line = self(state).line()};
    bool has_namespace = prefix != nullptr || namespaces > 0;
    element.attributes.reserve(attribute_count);
    // Five pointers each: name, prefix, URI, and both ends of the value.
    for (int i = 0; i < attribute_count; ++i, attributes += 5) {
      has_namespace |= attributes[1] != nullptr;
      element.attributes.push_back({std::string(from_libxml(attributes[0])),
                                    std::string(from_libxml(attributes[3], attributes[4]))});
    }
    if (has_namespace) return self(state).refuse("namespaces are not part of the vocabulary");
    self(state).open(std::move(element));
  }

  void open(Element element) {
    if (error_) return xmlStopParser(context_.get());
    if (open_.size() == options_.max_depth) {
      return refuse(fmt::format("elements are nested more than {} deep", options_.max_depth));
    }
    if (++elements_ > options_.max_elements) {
      return refuse(
          fmt::format("more than {} elements in one document or record", options_.max_elements));
    }
    if (open_.empty()) return open_.push_back(&(document.root = std::move(element)));
    drop_blanks(*open_.back());
    open_.push_back(&open_.back()->children.emplace_back(std::move(element)));
  }

  static void on_end(void* state, const xmlChar* /*name*/, const xmlChar* /*prefix*/,
                     const xmlChar* /*uri*/) {
    self(state).close();
  }

  void close() {
    if (error_) return;
    if (!open_.back()->children.empty()) drop_blanks(*open_.back());
    open_.pop_back();
    if (!is_at_streamed_root()) return;
    children.push_back(std::move(document.root.children.back()));
    document.root.children.clear();
    size_ = elements_ = 0;
  }

  static void on_text(void* state, const xmlChar* characters, int count) {
    State& me = self(state);
    const std::string_view text = from_libxml(characters, characters + count);
    if (me.error_ || me.open_.empty()) return;
    if (!me.is_at_streamed_root()) {
      me.open_.back()->text += text;
    } else if (!trim(text).empty()) {
      me.refuse(fmt::format("stray text \"{}\"", printable(trim(text), 20)));
    }
  }

  static void drop_blanks(Element& parent) {
    if (trim(parent.text).empty()) parent.text.clear();
  }

  ParseOptions options_;
  Prescreen prescreen_;
  std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> context_{nullptr, xmlFreeParserCtxt};
  bool has_options_ = false;
  std::vector<Element*> open_;
  std::size_t size_ = 0;
  std::size_t elements_ = 0;
  std::optional<Error> error_;
};

Parser::Parser(ParseOptions options) : state_(std::make_unique<State>(std::move(options))) {}
Parser::~Parser() = default;

Result<void> Parser::feed(Bytes piece, bool last) { return state_->feed(piece, last); }
Element& Parser::root() { return state_->document.root; }
bool Parser::has_doctype() const { return state_->document.has_doctype; }

std::optional<Element> Parser::next_child() {
  if (state_->children.empty()) return std::nullopt;
  Element child = std::move(state_->children.front());
  state_->children.pop_front();
  return child;
}

Result<Document> parse_document(Bytes text, Source source) {
  Parser parser({.source = source});
  if (const Result<void> parsed = parser.feed(text, true); !parsed) return parsed.error();
  return Document{std::move(parser.root()), parser.has_doctype()};
}

}  // namespace bloat::xml
