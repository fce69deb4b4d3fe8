#pragma once

#include "bloat/xml/element.hpp"

namespace bloat::xml {

/// Appends the canonical form of an element, in its own order and with its own values. A tcp or udp
/// element that stands inline in a payload becomes base64.
void append_canonical(const Element& element, std::string& out);

/// The children of a tcp or udp element as they are sent: without a pseudo-header.
std::string canonical_content(const Element& transport);

}  // namespace bloat::xml
