#include "bloat/trace/format.hpp"

#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcap.hpp"
#include "bloat/trace/capture/pcapng.hpp"
#include "bloat/trace/formats/document.hpp"
#include "bloat/trace/formats/value_trace.hpp"
#include "bloat/trace/formats/xml_trace.hpp"
#include "bloat/trace/mail/mbox.hpp"
#include "bloat/trace/output_name.hpp"
#include "bloat/trace/page/page.hpp"

namespace bloat::trace {
namespace {

struct NamedFormat {
  std::string_view name;
  Format format;
};

/// Each name serves both for --format and as an extension.
constexpr auto named_formats = std::to_array<NamedFormat>({{"pcap", Format::pcap},
                                                           {"cap", Format::pcap},
                                                           {"pcapng", Format::pcapng},
                                                           {"ntar", Format::pcapng},
                                                           {"xml", Format::xml},
                                                           {"jsonl", Format::jsonl},
                                                           {"ndjson", Format::jsonl},
                                                           {"json", Format::jsonl},
                                                           {"html", Format::page},
                                                           {"htm", Format::page},
                                                           {"mbox", Format::mbox},
                                                           {"hessian", Format::hessian},
                                                           {"json-b", Format::json_b},
                                                           {"jsonb", Format::json_b},
                                                           {"json-c", Format::json_c},
                                                           {"jsonc", Format::json_c}});

}  // namespace

std::optional<Format> parse_format(std::string_view name) {
  for (const NamedFormat& named : named_formats) {
    if (equals_ignoring_case(name, named.name)) return named.format;
  }
  return std::nullopt;
}

std::optional<Format> format_of_path(std::string_view path) {
  const auto name = OutputName::parse(path);
  return name ? parse_format(name->extension) : std::nullopt;
}

Result<void> read_trace(Format format, Input& input, Intake& intake) {
  switch (format) {
    case Format::pcap: return read_pcap(input, intake);
    case Format::pcapng: return read_pcapng(input, intake);
    case Format::xml: return read_xml_trace(input, intake);
    case Format::page: return read_page(input, intake);
    case Format::mbox: return read_mbox(input, intake);
    case Format::document: return read_document(input, intake);
    default: return read_value_trace(format, input, intake);
  }
}

std::unique_ptr<Sink> make_writer(Format format, Output& out, bool live) {
  switch (format) {
    case Format::pcap: return make_pcap_writer(out);
    case Format::pcapng: return make_pcapng_writer(out);
    case Format::document:
    case Format::xml: return make_xml_trace_writer(out);
    case Format::page: return make_page_writer(out);
    case Format::mbox: return make_mbox_writer(out, live);
    default: return make_value_trace_writer(format, out, live);
  }
}

}  // namespace bloat::trace
