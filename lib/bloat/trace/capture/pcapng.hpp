// pcapng files. libpcap's reader would not do: it refuses several link types, and hides comments.
#pragma once

#include <memory>

#include "bloat/stream/output.hpp"
#include "bloat/trace/intake.hpp"

namespace bloat::trace {

bool is_pcapng(Bytes start);
Result<void> read_pcapng(Input& input, Intake& intake);
std::unique_ptr<Sink> make_pcapng_writer(Output& out);

}  // namespace bloat::trace
