// The parts of a line that stand for IP and TCP.
#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// Appends an IP packet, from its addresses to the end of the line.
void summarise_ip(Line& line, const Message& packet);

/// Appends what follows the ports.
void summarise_tcp(Line& line, const Message& segment);

/// Appends the data of a Multipath TCP option (RFC 6824 and 8684).
void summarise_mptcp(Line& line, OctetView data);

}  // namespace bloat::trace
