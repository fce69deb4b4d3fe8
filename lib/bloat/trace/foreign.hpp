#pragma once

#include <optional>
#include <string>

#include "bloat/base/bytes.hpp"

namespace bloat::trace {

/// If `start` begins a kind of file that people may take for a capture: what it is, and the command
/// that converts it. `text` is `start` as UTF-8, without leading blanks.
std::optional<std::string> describe_foreign_file(Bytes start, std::string_view text);

/// Likewise for the JSON and XML that tshark writes, which begin as traces do.
std::optional<std::string> describe_dissection(std::string_view text);

}  // namespace bloat::trace
