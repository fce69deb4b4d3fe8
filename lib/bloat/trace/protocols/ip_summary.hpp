// The parts of a line that stand for IP and TCP.
#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// Appends an IP packet, from its addresses to the end of the line. `type` is what the link
/// header calls it.
void summarise_ip(Line& line, const Message& packet, EtherType type);

/// Appends what follows the ports.
void summarise_tcp(Line& line, const Message& segment);

/// Appends the data of a Multipath TCP option (RFC 6824 and 8684). False if its size is wrong.
bool summarise_mptcp(Line& line, OctetView data);

}  // namespace bloat::trace
