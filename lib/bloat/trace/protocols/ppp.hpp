// PPP, as PPPoE, PPTP and serial links carry it.
#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// The IP or MPLS packet in a PPP frame, if it has one.
std::optional<InnerPacket> inside_ppp(const Message& frame);

void summarise_ppp(Line& line, const Message& frame);

}  // namespace bloat::trace
