// Octets of any length, not known ahead, as one JSON-B data value.
#pragma once

#include "bloat/stream/output.hpp"
#include "bloat/stream/payload_reader.hpp"

namespace bloat::jsonb {

/// Writes the next piece of a payload. The last piece, which may be empty, says so.
void frame_payload(Bytes piece, bool last, Output& out);

PayloadReader payload_reader();

}  // namespace bloat::jsonb
