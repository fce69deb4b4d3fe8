// Reads frames that are encoded exactly as frame_writer.hpp encodes them, by comparing constants.
#pragma once

#include "bloat/codec/compact/frame.hpp"

namespace bloat::compact {

/// False for a frame with a fault, and for most other encodings. Those are left to the general
/// reader, which gives the same result wherever this one gives any.
bool read_canonical(Bytes frame, Framing framing, Head& head, Part& part);

}  // namespace bloat::compact
