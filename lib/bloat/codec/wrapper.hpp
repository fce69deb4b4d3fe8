// What the vocabulary cannot say exactly travels whole, as the payload of a wrapper datagram.
#pragma once

#include "bloat/codec/decoder.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::codec {

/// A packet of such a protocol is itself always wrapped, so that the receiver can tell them apart.
constexpr bool is_wrapper(Protocol protocol) {
  return protocol == Protocol::ipip || protocol == Protocol::ipv6 || protocol == Protocol::etherip;
}

/// Describes a wrapper for `packet`. Its payload is the packet itself, or a copy in `space`.
void wrap(Bytes packet, Layer layer, vocabulary::Datagram& out, Buffer& space);

/// The packet that a whole datagram stands for: out of its wrapper, or else assembled in `space`.
/// Sets the outcome, the packet and the layer.
Decoded restore(const vocabulary::Datagram& datagram, Buffer& space);

}  // namespace bloat::codec
