// Protocol fields are read from a packet's payload and never written back to it. So a reader must
// notice an edit to one of them, which it would otherwise lose.
#pragma once

#include "bloat/trace/record.hpp"
#include "bloat/xml/element.hpp"
#include "bloat/xml/fault.hpp"

namespace bloat::trace {

/// One value, such as dns.questions[0].name.
struct FlatField {
  std::string path;
  std::string value;
  std::uint64_t line = 0;
};
using FlatFields = std::vector<FlatField>;

/// The protocol fields of a packet, in order, with their digest last. Empty values are left out.
FlatFields flat_fields_of(const Packet& packet, LinkType link_type);

/// Removes the protocol fields from a packet's element, and returns them.
FlatFields take_stated_fields(xml::Element& packet);

/// Adds a fault for the first of the `stated` fields that has been edited and that the packet does
/// not bear out. Fields that are merely stale, because the payload was edited, are no fault.
void check_stated_fields(const FlatFields& stated, const Packet& packet, LinkType link_type,
                         xml::Faults& faults);

}  // namespace bloat::trace
