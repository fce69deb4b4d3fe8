// The two capture formats. libpcap's reader would not do: it refuses pcapng with several link
// types, hides comments, and mends headers that must come back as they were.
#pragma once

#include <memory>

#include "bloat/stream/output.hpp"
#include "bloat/trace/intake.hpp"

namespace bloat::trace {

bool is_pcap(Bytes start);
Result<void> read_pcap(Input& input, Intake& intake);
/// Refuses a second link type, and leaves out names, directions and notes.
std::unique_ptr<Sink> make_pcap_writer(Output& out);

bool is_pcapng(Bytes start);
Result<void> read_pcapng(Input& input, Intake& intake);
std::unique_ptr<Sink> make_pcapng_writer(Output& out);

}  // namespace bloat::trace
