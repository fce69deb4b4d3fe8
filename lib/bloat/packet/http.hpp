// The start line and the headers of HTTP/1 (RFC 9112).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

/// Lines of text that end in CRLF or LF.
struct TextLines {
  std::string_view rest;

  /// The next line without its end. Nothing if `rest` has no whole line.
  std::optional<std::string_view> next() {
    const std::size_t end = rest.find('\n');
    if (end == std::string_view::npos) return std::nullopt;
    const std::string_view line = rest.substr(0, end);
    rest.remove_prefix(end + 1);
    return line.substr(0, line.ends_with('\r') ? end - 1 : end);
  }
};

struct HttpView {
  bool is_response = false;
  /// The method, target and version, or the version, status and reason. The last two may be cut.
  std::array<std::string_view, 3> start;
  TextLines headers;

  /// Nothing unless `segment` begins like a request or a response.
  static std::optional<HttpView> parse(Bytes segment);
};

}  // namespace bloat
