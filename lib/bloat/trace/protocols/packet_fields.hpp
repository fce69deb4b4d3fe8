// The protocol fields of a captured frame: all that a trace says beyond its outer headers.
#pragma once

#include "bloat/trace/protocols/field_sink.hpp"
#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// Writes a group for the protocol in the frame's payload, one for any inner packet, and the
/// digest of both.
void write_protocol_fields(FieldSink& sink, const Packet& packet, LinkType link_type);

/// Whether write_protocol_fields() may give a packet a member of that name.
bool is_protocol_member(std::string_view name);

}  // namespace bloat::trace
