#pragma once

#include "cli/watch/destination.hpp"

namespace bloat::cli {

/// Throws UsageError if any file that the series could come to write is `input`.
void refuse_to_replace(const std::string& input, const FileSeries& series);

}  // namespace bloat::cli
