// What encode and decode share.
#pragma once

#include "cli/trace_input.hpp"
#include "cli/trace_output.hpp"

namespace bloat::cli {

/// Reads all of `input` into `first`, a chain of sinks that ends in `output`, and completes the
/// file. If the input is cut off, or `faults` returns a message at the end, the whole packets are
/// kept, but never in place of an existing file.
Exit copy_trace(TraceInput& input, const trace::ReadOptions& options, trace::Sink& first,
                TraceOutput& output,
                const std::function<std::optional<std::string>()>& faults = {});

}  // namespace bloat::cli
