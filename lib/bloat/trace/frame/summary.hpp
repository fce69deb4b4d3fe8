// A packet in one line of ASCII, worded as tcpdump -nS words it.
#pragma once

#include <string>

#include "bloat/trace/record.hpp"

namespace bloat::trace {

struct SummaryStyle {
  bool verbose = false;  ///< Add the IP header's fields.
  bool colour = false;
  bool link_header = false;  ///< Add the link header, as tcpdump -e does.
  bool quiet = false;        ///< Say less of each protocol, as tcpdump -q does.
};

/// Appends the line without a time or a line end.
void append_summary(std::string& out, const Packet& packet, LinkType link_type,
                    SummaryStyle style = {});

/// Appends lines of offset, hex and ASCII, each indented by a tab.
void append_hex_dump(std::string& out, Bytes octets);

}  // namespace bloat::trace
