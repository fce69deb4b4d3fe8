#pragma once

#include "bloat/vocabulary/datagram.hpp"

namespace bloat::codec {

/// Takes out of a datagram what a peer that knows only the RFC can do without: ECN, the newer TCP
/// flags, and the options that a SYN offers. False if an extension remains; then wrap the packet.
[[nodiscard]] bool make_strict(vocabulary::Datagram& datagram);

}  // namespace bloat::codec
