// JSON Lines, JSON-B, JSON-C and Hessian traces: a stream of objects, one for each entry.
#pragma once

#include "bloat/trace/format.hpp"

namespace bloat::trace {

std::unique_ptr<Sink> make_value_trace_writer(Format format, Output& out, bool live);
Result<void> read_value_trace(Format format, Input& input, Intake& intake);

}  // namespace bloat::trace
