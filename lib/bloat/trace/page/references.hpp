// A page has each packet three times: as a frame, as JSON and as XML. So that a payload is stored
// once, its base64 in the two texts is replaced by a reference to the frames of the block:
//
//   \x01 OFFSET , SIZE \x02
//
// Neither JSON nor XML can hold those two control characters.
#pragma once

#include <string>

#include "bloat/base/bytes.hpp"

namespace bloat::trace::page {

/// Appends `text` to `out`, with references to `frame`, which is at `frame_offset` in its block.
void append_with_references(std::string& out, std::string_view text, Bytes frame,
                            std::size_t frame_offset);

/// Moves the start of `text` to `out`, up to and including the next reference, which becomes base64
/// again. False if that is malformed or points outside `frames`.
bool expand_next_reference(std::string_view& text, Bytes frames, std::string& out);

}  // namespace bloat::trace::page
