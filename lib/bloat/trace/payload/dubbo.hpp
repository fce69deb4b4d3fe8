// The frames of Apache Dubbo's TCP protocol: a header of 16 octets, then a body of values.
#pragma once

#include "bloat/trace/payload/message_parser.hpp"

namespace bloat::trace {

Match match_dubbo(Bytes octets);

/// Shows each frame as one JSON object. The frame itself says how its body is serialized.
std::unique_ptr<MessageParser> make_dubbo_parser();

}  // namespace bloat::trace
