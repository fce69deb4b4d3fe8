#include "bloat/trace/payload/http_body.hpp"

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

#include "bloat/base/text.hpp"

namespace bloat::trace {
namespace {

/// Undoes gzip, or "deflate" with or without zlib's header. Java's client may send either.
Result<Buffer> inflate_body(Bytes compressed) {
  constexpr int with_either_header = MAX_WBITS + 32, without_header = -MAX_WBITS;
  for (const int window_bits : {with_either_header, without_header}) {
    z_stream stream{};
    if (inflateInit2(&stream, window_bits) != Z_OK) break;
    const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
    stream.next_in = compressed.data();
    stream.avail_in = static_cast<uInt>(compressed.size());
    Buffer plain;
    int status = Z_OK;
    while (status == Z_OK && stream.total_out <= max_message_size) {
      plain.resize(std::min<std::size_t>(2 * stream.total_out + 4096, max_message_size + 1));
      stream.next_out = plain.data() + stream.total_out;
      stream.avail_out = static_cast<uInt>(plain.size() - stream.total_out);
      status = inflate(&stream, Z_NO_FLUSH);
    }
    if (stream.total_out > max_message_size) {
      return Error{fmt::format("it expands beyond the limit of {} octets", max_message_size)};
    }
    plain.resize(stream.total_out);
    if (status == Z_STREAM_END) return plain;
  }
  return Error{"its compressed data is damaged"};
}

Result<std::vector<DecodedValue>> decode_content(const Body& body, std::string_view encoding,
                                                 ValueFormat format) {
  const auto octets = body.octets();
  if (!octets) return octets.error();
  if (encoding.empty() || encoding == "identity") return decode_body(*octets, format);
  if (encoding != "gzip" && encoding != "x-gzip" && encoding != "deflate") {
    return Error{fmt::format("the encoding '{}' is not supported", printable(encoding))};
  }
  const auto plain = inflate_body(*octets);
  return plain ? decode_body(*plain, format) : plain.error();
}

}  // namespace

void show_http_body(const Body& body, const HttpContent& content, ValueFormat format,
                    Findings& findings) {
  if (body.is_empty()) return;
  const bool is_declared =
      content.type.find(format == ValueFormat::hessian ? "hessian" : "json") != std::string::npos;
  const bool is_untyped = content.type.empty() || content.type == "application/octet-stream";
  auto values = decode_content(body, content.encoding, format);
  if (!values) {
    if (is_declared || is_untyped) {
      findings.add_problem("an HTTP body is not shown: " + values.error().message());
    }
    return;
  }
  // Content types are often wrong, but plain text can also decode as a run of numbers.
  if (is_declared || (is_untyped && values->size() == 1) ||
      std::ranges::all_of(*values, &DecodedValue::has_names)) {
    for (DecodedValue& value : *values) findings.add_value(std::move(value.json));
  }
}

}  // namespace bloat::trace
