// The start line and the headers of HTTP/1, as far as one segment has them.
#include "bloat/packet/http.hpp"
#include "bloat/base/decimal.hpp"
#include "bloat/base/text.hpp"
#include "bloat/trace/protocols/text_protocols.hpp"

namespace bloat::trace {
namespace {

void write_http(FieldWriter& out, const Message& message) {
  auto http = HttpView::parse(message.octets);
  if (!http) return;
  const auto& [first, second, third] = http->start;
  if (http->is_response) {
    const auto status = second.size() == 3 ? parse_decimal(second) : std::nullopt;
    out.put("version", first);
    if (out.require(status.has_value())) out.put("status", static_cast<int>(status.value_or(0)));
    out.put("reason", third);
  } else {
    out.put("method", first);
    out.put("target", second);
    out.put("version", third);
  }
  const auto headers = out.list("headers");
  while (const auto header = http->headers.next()) {
    if (header->empty()) return;
    const std::size_t colon = header->find(':');
    if (!out.require(colon != std::string_view::npos)) continue;
    const auto item = out.item();
    out.put("name", header->substr(0, colon));
    out.put("value", trim(header->substr(colon + 1)));
  }
  out.require(false, Flaw::truncated);  // The empty line that ends the headers is missing.
}

void summarise_http(Line& line, const Message& message) {
  line.protocol = "http";
  summarise_first_line(
      line, message, ": HTTP",
      "GET POST PUT HEAD DELETE OPTIONS CONNECT TRACE PROPFIND PROPPATCH MKCOL COPY MOVE LOCK "
      "UNLOCK POLL BCOPY BMOVE BDELETE BPROPFIND BPROPPATCH LABEL MERGE NOTIFY REPORT SEARCH "
      "UPDATE CHECKIN CHECKOUT UNCHECKOUT MKACTIVITY MKWORKSPACE SUBSCRIBE UNSUBSCRIBE RPC_CONNECT "
      "VERSION-CONTROL BASELINE-CONTROL");
}

}  // namespace

const Dissector http_dissector{"http", write_http, summarise_http};

}  // namespace bloat::trace
