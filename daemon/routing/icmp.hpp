#pragma once

#include <array>

#include "bloat/packet/ip.hpp"

namespace bloat::daemon {

/// The most that an ICMPv6 error may take (RFC 4443, section 2.4).
using IcmpBuffer = std::array<std::uint8_t, 1280>;

/// "Host unreachable" for `packet`. Nothing where no error may be sent:
/// about another error, a later fragment or a group.
std::optional<Bytes> write_unreachable(const IpView& packet, IcmpBuffer& out);

/// Likewise "time exceeded", from `router`.
std::optional<Bytes> write_time_exceeded(const IpView& packet, const IpAddress& router,
                                         IcmpBuffer& out);

bool is_redirect(const IpView& packet);

}  // namespace bloat::daemon
