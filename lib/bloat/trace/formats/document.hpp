// A file that holds one ip, tcp or udp document.
#pragma once

#include "bloat/trace/intake.hpp"

namespace bloat::trace {

/// All of the file, which lasts as long as `input`. The largest datagram takes about 130 KB.
Result<Bytes> whole_document(Input& input);

/// Reads an ip document as a trace of one packet.
Result<void> read_document(Input& input, Intake& intake);

}  // namespace bloat::trace
