#pragma once

#include "bloat/trace/frame/summary.hpp"
#include "cli/watch/destination.hpp"
#include "cli/watch/packet_dump.hpp"
#include "cli/watch/time_column.hpp"

namespace bloat::cli {

struct LineOptions {
  TimeFormat time = TimeFormat::time_of_day;
  trace::SummaryStyle summary;  ///< Its colour is set by whether the output is a terminal.
  DumpOptions dump;
};

/// Prints a line for each packet, then its dump, then a line for each line of its comments.
std::unique_ptr<Destination> make_line_printer(const std::string& path, const LineOptions& options);

}  // namespace bloat::cli
