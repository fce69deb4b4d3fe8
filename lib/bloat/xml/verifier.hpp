// Checks the lengths and checksums of an Element against its own canonical form. What a fault names
// as expected is true of the document as it stands.
#pragma once

#include "bloat/vocabulary/transport.hpp"
#include "bloat/xml/element.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::xml {

void verify_ip(const Element& ip, Faults& faults);

/// The checksum needs addresses: those of the element's own pseudo-header, or else of `around`,
/// which may be null.
template <class Header>
void verify_transport(const Element& root, const vocabulary::IpHeader* around, Faults& faults);

}  // namespace bloat::xml
