// The two capture formats. libpcap's reader would not do: it refuses pcapng with several link
// types, hides comments, and mends headers that must come back as they were.
#pragma once

#include <memory>

#include "bloat/trace/reader.hpp"

namespace bloat::trace {

bool is_pcap(Bytes start);
std::unique_ptr<Reader> make_pcap_reader(Sink& sink);
/// Refuses a second link type, and leaves out names, directions and notes.
std::unique_ptr<Sink> make_pcap_writer(std::string& out);

bool is_pcapng(Bytes start);
std::unique_ptr<Reader> make_pcapng_reader(Sink& sink);
std::unique_ptr<Sink> make_pcapng_writer(std::string& out);

}  // namespace bloat::trace
