// A packet in one line of ASCII, worded as tcpdump -nS words it.
#pragma once

#include <map>
#include <string>

#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// The names that this machine gives to interface indexes. It asks the kernel once for each.
class InterfaceNames {
 public:
  /// "?" if there is no such interface.
  std::string_view of(std::uint32_t index);

 private:
  std::map<std::uint32_t, std::string> names_;
};

struct SummaryStyle {
  bool verbose = false;  ///< Add the IP header's fields.
  bool colour = false;
  bool link_header = false;  ///< Add the link header, as tcpdump -e does.
  bool quiet = false;        ///< Say less of each protocol, as tcpdump -q does.
  bool one_line = true;      ///< Otherwise the frame in VXLAN starts a new line, as in tcpdump.
  /// If set, a frame of `tcpdump -i any` (SLL2) begins with its interface and its direction.
  InterfaceNames* interface_names = nullptr;
};

/// Appends the line without a time or a line end.
void append_summary(std::string& out, const Packet& packet, LinkType link_type,
                    const SummaryStyle& style = {});

/// Appends lines of offset, hex and ASCII, each indented by a tab.
void append_hex_dump(std::string& out, Bytes octets);

}  // namespace bloat::trace
