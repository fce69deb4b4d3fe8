#include "cli/trace_copy.hpp"

#include <fmt/core.h>

namespace bloat::cli {

Exit copy_trace(TraceInput& input, const trace::ReadOptions& options, trace::Sink& first,
                TraceOutput& output, const std::function<std::optional<std::string>()>& faults) {
  input.on_idle = [&output] { output.flush(); };
  input.shows_progress = !output.file().is_terminal();
  const TraceInput::Ending ending = input.read(first, options);
  if (ending.fault && !ending.is_cut_off) throw Failure(*ending.fault);
  must(first.finish(), input.name());
  const auto further = faults ? faults() : std::nullopt;
  if (!ending.fault && !further) {
    output.file().commit();
    return Exit::success;
  }
  if (ending.fault) warn(*ending.fault);
  if (further) warn(*further);
  warn(fmt::format("every whole packet is in {}", output.file().commit_partial()));
  return Exit::failure;
}

}  // namespace bloat::cli
