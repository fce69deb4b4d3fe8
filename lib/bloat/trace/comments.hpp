// A comment that is not plain text is kept as a raw pcapng option, so that it comes back exactly.
// People must see it all the same, so they are shown a copy with the harmful characters escaped.
#pragma once

#include "bloat/trace/record.hpp"

namespace bloat::trace {

/// `notes.comments`, and then the escaped copies of the comments among `notes.options`.
std::vector<std::string> shown_comments(const Notes& notes);

/// For the reader of a trace: takes those copies off the end of `notes.comments` again. If one of
/// them has been edited, all stay, as comments of their own.
void remove_escaped_comments(Notes& notes);

}  // namespace bloat::trace
