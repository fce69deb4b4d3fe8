#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcap.hpp"
#include "bloat/trace/capture/pcapng.hpp"
#include "bloat/trace/format.hpp"
#include "bloat/trace/formats/xml_trace.hpp"

namespace bloat::trace {
namespace {

using namespace std::string_view_literals;

/// For blank lines and comments before the root.
constexpr std::size_t max_preamble = std::size_t{1} << 20;

std::optional<Format> recognise_binary(Bytes start) {
  if (is_pcap(start)) return Format::pcap;
  if (is_pcapng(start)) return Format::pcapng;
  if (start.size() < 2) return std::nullopt;
  // A map, and the length of a short string.
  if (start[0] == 'H' && start[1] > 0 && start[1] < 0x20) return Format::hessian;
  if (start[0] == '{' && start[1] >= 0x80) return start[1] < 0xc0 ? Format::json_b : Format::json_c;
  return std::nullopt;
}

std::optional<std::string_view> compressor_of(std::string_view start) {
  if (start.starts_with("\x1f\x8b")) return "gzip";
  if (start.starts_with("\x28\xb5\x2f\xfd")) return "zstd";
  if (start.starts_with("\xfd"
                        "7zX"))
    return "xz";
  if (start.starts_with("BZh")) return "bzip2";
  return std::nullopt;
}

/// Nothing until the root's name has come.
std::optional<Format> recognise_xml(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('<', at)) != std::string_view::npos;) {
    const std::string_view tag = text.substr(++at);
    if (tag.starts_with("!--")) {
      at = text.find("-->", at);
    } else if (tag.size() > xml_trace_root.size() && tag[0] != '?' && tag[0] != '!') {
      return tag.starts_with(xml_trace_root) ? Format::xml : Format::document;
    }
  }
  return std::nullopt;
}

std::optional<Format> recognise_text(std::string_view text) {
  if (text.starts_with('<')) return recognise_xml(text);
  if (text.starts_with('{')) return Format::jsonl;
  if (text.starts_with("From ")) return Format::mbox;
  return std::nullopt;
}

Error unrecognised(std::string_view text) {
  if (text.empty()) return Error{"the file is empty"};
  if (text.starts_with('['))
    return Error{"a JSON array is not a trace (unpack it with jq -c '.[]')"};
  return Error{fmt::format(
      "not a capture (pcap, pcapng) or a trace (XML, JSON Lines, mbox, Hessian, JSON-B, JSON-C): "
      "it begins with \"{}\"",
      printable(text, 16))};
}

}  // namespace

Result<Format> recognise(Input& input) {
  std::ignore = input.has(4);
  if (const auto format = recognise_binary(input.window())) return *format;
  if (const auto compressor = compressor_of(as_text(input.window()))) {
    return Error{fmt::format("the file is compressed (pipe it through {} -dc)", *compressor)};
  }
  for (bool has_more = true;;) {
    std::string decoded;
    const Bytes start = input.window().first(std::min(input.window().size(), max_preamble));
    std::ignore = TextDecoder().feed(start, !has_more, decoded);  // Its reader will tell of that.
    const std::string_view text = std::string_view(decoded).substr(
        std::min(decoded.find_first_not_of(" \t\r\n"), decoded.size()));
    if (const auto format = recognise_text(text)) return *format;
    const bool is_xml = text.starts_with('<');
    if (!has_more || start.size() == max_preamble || (!is_xml && text.size() >= "From "sv.size())) {
      return is_xml ? Result<Format>(Format::document) : unrecognised(text);
    }
    has_more = input.has(start.size() + start.size() / 8 + 1);
  }
}

}  // namespace bloat::trace
