#pragma once

#include "bloat/xml/document.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::xml {

/// Adds what libxml2 finds wrong with an ip, tcp or udp element. An element that stands inline in
/// its payload is left out.
void validate(const Element& root, Dtd dtd, Faults& faults);

}  // namespace bloat::xml
