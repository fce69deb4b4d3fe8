// The interfaces that libpcap can capture on. Both functions throw Failure.
#pragma once

#include <string>

namespace bloat::cli {

/// The numbered lines of tcpdump -D.
std::string list_interfaces();

/// `name`, unless it is a number from that list and no interface has it as its name.
std::string resolve_interface(const std::string& name);

}  // namespace bloat::cli
