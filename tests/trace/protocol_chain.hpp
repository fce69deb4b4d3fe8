// What must hold for any frame, for the property test and the fuzzer of the protocols.
#pragma once

#include "trace/traces.hpp"

namespace bloat::trace {

/// The Ethernet frames of samples/protocols.pcap: each message type of each protocol.
const Frames& protocol_frames();

/// Makes the frame's lines and its trace in `format`, and reads the trace back. Returns the rule
/// that is broken, or null.
const char* broken_rule(Bytes frame, Format format);

}  // namespace bloat::trace
