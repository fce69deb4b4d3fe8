#pragma once

#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

/// Appends `title`, and then the message's first line if that is printable. With `keywords`, which
/// stand between spaces, the line must also begin with one of them or be a status line.
void summarise_first_line(Line& line, const Message& message, std::string_view title,
                          std::string_view keywords = {});

}  // namespace bloat::trace
