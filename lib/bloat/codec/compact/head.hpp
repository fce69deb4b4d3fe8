// From a binary packet to what its frames say, and back.
#pragma once

#include "bloat/codec/compact/frame.hpp"

namespace bloat::compact {

std::uint32_t crc_of(Bytes packet);

/// Names the packet's headers if the vocabulary can, and otherwise wraps it. Returns the payload.
Bytes describe(Bytes packet, Layer layer, Head& head);

/// Makes all of the packet the payload.
Bytes wrap(Bytes packet, Layer layer, Head& head);

/// Empties the head, for a reader to fill.
void clear(Head& head);

/// The packet, in a part of `space`, which grows as needed.
Bytes assemble(Head& head, Bytes payload, Buffer& space);

Layer layer_of(const Head& head);

}  // namespace bloat::compact
