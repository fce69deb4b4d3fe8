#pragma once

#include <optional>
#include <string>

#include "bloat/base/bytes.hpp"

namespace bloat::trace {

void append_base64(std::string& out, Bytes octets);

/// Takes whitespace, the URL-safe alphabet and missing padding too.
std::optional<Buffer> parse_base64(std::string_view text);

}  // namespace bloat::trace
