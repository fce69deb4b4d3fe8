// Values that follow each other in a stream, with no wrapper around them.
#pragma once

#include "bloat/trace/payload/message_parser.hpp"

namespace bloat::trace {

/// Where in its stream a parser starts.
enum class StreamPosition : std::uint8_t {
  start,           ///< At the first octet.
  first_captured,  ///< At the first segment of a stream whose SYN was not captured.
  unknown,         ///< At a segment after a gap or an error.
};

/// Nothing marks where a bare value begins, and the middle of one often decodes as other values.
/// So away from the stream's start, the parser fails at any value that stray octets could give, and
/// shows none before one has ended exactly where a segment does.
std::unique_ptr<MessageParser> make_bare_parser(ValueFormat format, StreamPosition position);

}  // namespace bloat::trace
