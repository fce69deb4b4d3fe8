// pcap files. libpcap's reader would not do: it mends headers that must come back as they were.
#pragma once

#include <memory>

#include "bloat/stream/output.hpp"
#include "bloat/trace/intake.hpp"

namespace bloat::trace {

/// Early in the year 2106.
inline constexpr std::uint64_t last_pcap_second = UINT32_MAX;

bool is_pcap(Bytes start);
Result<void> read_pcap(Input& input, Intake& intake);
/// Refuses a second link type, and leaves out names, directions and notes.
std::unique_ptr<Sink> make_pcap_writer(Output& out);

}  // namespace bloat::trace
