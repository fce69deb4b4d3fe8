// What encode and decode share.
#pragma once

#include "cli/trace_input.hpp"
#include "cli/trace_output.hpp"

namespace bloat::cli {

/// Takes all of `input` through `first`, which ends in `output`, and completes the file. If the
/// input is cut off, or `faults` has something to say afterwards, the file has all that was whole
/// and replaces none that had content.
Exit copy_trace(TraceInput& input, const trace::ReadOptions& options, trace::Sink& first,
                TraceOutput& output,
                const std::function<std::optional<std::string>()>& faults = {});

}  // namespace bloat::cli
