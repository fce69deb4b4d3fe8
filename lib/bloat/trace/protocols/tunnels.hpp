#pragma once

#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

/// The IP packet inside as many tunnels as traces follow, or the frame's own if it is no tunnel.
/// `missing` octets were cut off the frame's end.
std::optional<IpView> innermost_ip(const LinkFrame& link, std::size_t missing = 0);

}  // namespace bloat::trace
