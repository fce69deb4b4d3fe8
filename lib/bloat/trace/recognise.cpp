#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcap.hpp"
#include "bloat/trace/capture/pcapng.hpp"
#include "bloat/trace/foreign.hpp"
#include "bloat/trace/format.hpp"
#include "bloat/trace/formats/xml_trace.hpp"

namespace bloat::trace {
namespace {

using namespace std::string_view_literals;

/// How far to look for the first record, past blank lines and XML comments.
constexpr std::size_t max_preamble = std::size_t{1} << 20;
/// Enough of a file that is no trace to tell what it is.
constexpr std::size_t foreign_sample_size = 1024;

/// As UTF-8, without leading blanks. A fault in the encoding is left for the reader to report.
std::string text_of_start(Bytes start, bool is_whole) {
  std::string text;
  std::ignore = TextDecoder().feed(start, is_whole, text);
  return text.erase(0, text.find_first_not_of(" \t\r\n"));
}

std::optional<Format> recognise_binary(Bytes start) {
  if (is_pcap(start)) return Format::pcap;
  if (is_pcapng(start)) return Format::pcapng;
  if (start.size() < 2) return std::nullopt;
  // A binary trace begins with a map, whose first key is a short string.
  if (start[0] == 'H' && start[1] > 0 && start[1] < 0x20) return Format::hessian;
  if (start[0] == '{' && start[1] >= 0x80) return start[1] < 0xc0 ? Format::json_b : Format::json_c;
  return std::nullopt;
}

/// Nothing until the root's name has come.
std::optional<Format> recognise_xml(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('<', at)) != std::string_view::npos;) {
    const std::string_view tag = text.substr(++at);
    if (tag.starts_with("!--")) {
      at = text.find("-->", at);
    } else if (tag.size() > xml_trace_root.size() && tag[0] != '?' && tag[0] != '!') {
      if (equals_ignoring_case(tag.substr(0, 4), "html")) return Format::page;
      return tag.starts_with(xml_trace_root) ? Format::xml : Format::document;
    }
  }
  return std::nullopt;
}

std::optional<Format> recognise_text(std::string_view text) {
  if (text.starts_with('<')) return recognise_xml(text);
  if (text.starts_with('{')) return Format::jsonl;
  if (text.starts_with('[')) {  // The array that `jq -s` makes of the lines.
    const std::string_view items = trim(text.substr(1));
    if (items.starts_with('{') || items.starts_with(']')) return Format::jsonl;
  }
  if (text.starts_with("From ")) return Format::mbox;
  return std::nullopt;
}

Error unrecognised(Input& input) {
  std::ignore = input.has(foreign_sample_size);
  const Bytes start = input.window().first(std::min(input.window().size(), max_preamble));
  const std::string text = text_of_start(start, false);
  if (const auto foreign = describe_foreign_file(start, text)) return Error{*foreign};
  return Error{fmt::format(
      "not a capture (pcap, pcapng) or a trace (XML, JSON Lines, HTML, mbox, Hessian, JSON-B, "
      "JSON-C): it begins with \"{}\"",
      printable(text.empty() ? as_text(start) : text, 16))};
}

}  // namespace

Result<Format> recognise(Input& input) {
  std::ignore = input.has(4);
  if (const auto format = recognise_binary(input.window())) return *format;
  for (bool has_more = true;;) {
    const Bytes start = input.window().first(std::min(input.window().size(), max_preamble));
    const std::string text = text_of_start(start, !has_more);
    if (const auto format = recognise_text(text)) {
      const auto dissection = describe_dissection(text);
      return dissection ? Result<Format>(Error{*dissection}) : *format;
    }
    const bool is_xml = text.starts_with('<');
    const bool may_yet_tell = is_xml || trim(text).size() < "From "sv.size();
    if (!has_more || start.size() == max_preamble || !may_yet_tell) {
      if (text.empty()) return Error{"the file is empty"};
      return is_xml ? Result<Format>(Format::document) : unrecognised(input);
    }
    has_more = input.has(start.size() + start.size() / 8 + 1);
  }
}

}  // namespace bloat::trace
