// HTTP/1 messages (RFC 9112), read only as far as is needed to find their bodies.
#pragma once

#include "bloat/trace/payload/message_parser.hpp"

namespace bloat::trace {

Match match_http(Bytes octets);

/// Shows the values in each request's or response's body.
std::unique_ptr<MessageParser> make_http_parser(ValueFormat format);

}  // namespace bloat::trace
