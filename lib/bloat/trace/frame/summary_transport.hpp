#pragma once

#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {

/// The part of a summary line that follows the addresses.
void append_transport_summary(std::string& out, const IpView& ip);

}  // namespace bloat::trace
