#pragma once

#include <array>

#include "daemon/peers/headers.hpp"

namespace bloat::daemon {

/// The most that an ICMPv6 error may take (RFC 4443, section 2.4).
using IcmpBuffer = std::array<std::uint8_t, 1280>;

/// "Host unreachable" for `packet`, which begins with `header`. Nothing where no error may be sent:
/// about another error, a later fragment or a group.
std::optional<Bytes> write_unreachable(Bytes packet, const IpHeader& header, IcmpBuffer& out);

bool is_redirect(const IpHeader& header);

}  // namespace bloat::daemon
