#pragma once

#include "bloat/trace/payload/message_parser.hpp"

namespace bloat::trace {

/// What an HTTP message's header says of its content, in lower case. Empty where it says nothing.
struct HttpContent {
  std::string type;
  std::string encoding;
};

/// Adds the values of a body, if it is in `format`. Other content, such as an error page, is
/// passed over in silence.
void show_http_body(const Body& body, const HttpContent& content, ValueFormat format,
                    Findings& findings);

}  // namespace bloat::trace
