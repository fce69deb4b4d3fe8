#include "bloat/xml/dtd.hpp"

#include <libxml/parser.h>
#include <libxml/valid.h>

#include <memory>

#include "bloat/base/text.hpp"
#include "bloat/vocabulary/datagram.hpp"
#include "bloat/xml/error_capture.hpp"

namespace bloat::xml {
namespace {

constexpr std::string_view rfc3252_dtd =
#include "rfc3252.dtd.inc"
    ;
constexpr std::string_view extended_dtd =
#include "bloat.dtd.inc"
    ;

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

template <class T>
Owned<T> own(T* object, void (*release)(T*)) {
  if (object == nullptr) throw std::bad_alloc();
  return {object, release};
}

const xmlChar* to_libxml(const std::string& text) {
  return reinterpret_cast<const xmlChar*>(text.c_str());
}

Owned<xmlDtd> load_dtd(Dtd dtd) {
  const std::string_view text = dtd_text(dtd);
  xmlParserInputBuffer* const input = xmlParserInputBufferCreateMem(
      text.data(), static_cast<int>(text.size()), XML_CHAR_ENCODING_NONE);
  return own(xmlIOParseDTD(nullptr, input, XML_CHAR_ENCODING_NONE), xmlFreeDtd);
}

/// Each node points back to its Element, since libxml2's own line numbers end at 65,535.
xmlNode* to_node(const Element& element, xmlDoc* document) {
  xmlNode* const node = xmlNewDocNode(document, nullptr, to_libxml(element.name), nullptr);
  node->_private = const_cast<Element*>(&element);
  for (const auto& [name, value] : element.attributes) {
    xmlNewProp(node, to_libxml(name), to_libxml(value));
  }
  if (element.name == vocabulary::payload_name.text) return node;
  if (!trim(element.text).empty()) xmlNodeAddContent(node, to_libxml(element.text));
  for (const Element& child : element.children) xmlAddChild(node, to_node(child, document));
  return node;
}

Fault dtd_fault(const xmlError& error, const Element& root) {
  const auto* const node = static_cast<const xmlNode*>(error.node);
  const bool is_ours = node != nullptr && node->_private != nullptr;
  const Element& element = is_ours ? *static_cast<const Element*>(node->_private) : root;
  const std::string_view message = trim(error.message != nullptr ? error.message : "");
  return {Fault::Kind::dtd, element.line, "DTD: " + printable(message, 600)};
}

}  // namespace

std::string_view dtd_text(Dtd dtd) { return dtd == Dtd::rfc3252 ? rfc3252_dtd : extended_dtd; }

void validate(const Element& root, Dtd dtd, Faults& faults) {
  // Validating adds to a DTD's own structures, so threads cannot share one.
  thread_local const std::array dtds{load_dtd(Dtd::rfc3252), load_dtd(Dtd::extended)};
  const Owned<xmlDoc> document = own(xmlNewDoc(nullptr), xmlFreeDoc);
  xmlDocSetRootElement(document.get(), to_node(root, document.get()));
  const ErrorCapture capture(
      [&](const xmlError& error) { faults.push_back(dtd_fault(error, root)); });
  xmlValidateDtd(own(xmlNewValidCtxt(), xmlFreeValidCtxt).get(), document.get(),
                 dtds[static_cast<std::size_t>(dtd)].get());
}

}  // namespace bloat::xml
