#pragma once

#include "bloat/trace/frame/ip_view.hpp"

namespace bloat::trace {

/// The part of a summary line that follows the addresses.
void append_transport_summary(std::string& out, const IpView& ip);

/// What a TCP or UDP packet carries, as far as it was captured. Empty for other packets.
Bytes application_payload(const IpView& ip);

}  // namespace bloat::trace
