#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/trace/wire/wire_encoder.hpp"
#include "cli/commands.hpp"
#include "cli/trace_copy.hpp"

namespace bloat::cli {
namespace {

constexpr std::array encode_options{
    Option{"output", 'o', "FILE", "where to write (default: standard output)"},
    Option{
        "format", 0, "FORMAT",
        "xml, jsonl, html, mbox, hessian, json-b, json-c or wire (default: by the extension of the "
        "output, or else xml)"},
    Option{"link-mtu", 0, "OCTETS", "for wire: the largest datagram (default 1500)"},
    Option{"framing", 0, "FRAMING", "for wire: xml (default), hessian, json-b or json-c"},
    Option{"strict", 0, "", "for wire: nothing that the RFC's DTD lacks"},
    Option{"no-verify", 0, "", "recompute the lengths and checksums of an edited trace"}};

EncodeOptions wire_options(const Arguments& arguments) {
  EncodeOptions options{.strict = arguments.has("strict")};
  options.max_datagram =
      arguments.number("link-mtu", min_datagram_size, 131'072).value_or(options.max_datagram);
  const std::string name = arguments.text("framing").value_or("xml");
  const auto framing = parse_framing(name);
  if (!framing) {
    throw UsageError(
        fmt::format("--framing takes xml, hessian, json-b or json-c, not '{}'", printable(name)));
  }
  if (options.strict && *framing != Framing::xml) {
    throw UsageError("--strict allows only --framing xml");
  }
  options.framing = *framing;
  return options;
}

Exit encode_for_wire(const Arguments& arguments, const std::string& path) {
  const EncodeOptions options = wire_options(arguments);
  const bool is_pcapng = trace::format_of_path(path) == trace::Format::pcapng;
  const auto format = output_format(path, is_pcapng ? trace::Format::pcapng : trace::Format::pcap);
  TraceInput input(arguments.operands[0]);
  TraceOutput output(path, format);
  trace::WireEncoder encoder(options, is_pcapng ? trace::Container::pcapng : trace::Container::pcap,
                             output);
  const Exit exit = copy_trace(input, {.verify = !arguments.has("no-verify")}, encoder, output);
  const auto [not_ip, too_large, times] = encoder.losses();
  if (not_ip > 0) warn(fmt::format("left out {} without IP", counted(not_ip, "frame")));
  if (too_large > 0) {
    warn(fmt::format("left out {} of more than {} octets", counted(too_large, "packet"),
                     max_packet_size));
  }
  if (times > 0) {
    warn(fmt::format("moved {} back to the year 2106, where pcap ends (.pcapng keeps any time)",
                     counted(times, "packet")));
  }
  return exit;
}

Exit run_encode(const Arguments& arguments) {
  const std::string path = arguments.text("output").value_or("-");
  refuse_to_replace(arguments.operands[0], path);
  if (equals_ignoring_case(arguments.text("format").value_or(""), "wire")) {
    return encode_for_wire(arguments, path);
  }
  const auto named = format_option(arguments, "or wire");
  const auto format = output_format(path, named).value_or(trace::Format::xml);
  if (!named && is_capture(format)) return encode_for_wire(arguments, path);
  for (const char* const flag : {"link-mtu", "framing", "strict"}) {
    if (arguments.has(flag)) throw UsageError(fmt::format("--{} needs --format wire", flag));
  }
  TraceInput input(arguments.operands[0]);
  TraceOutput output(path, format);
  return copy_trace(input, {.verify = !arguments.has("no-verify")}, output, output);
}

}  // namespace

const Command encode_command{
    .name = "encode",
    .summary = "Turn a capture into XML, JSON, a page, mail or BLOAT frames",
    .synopsis = "IN [-o OUT] [--format FORMAT] [OPTIONS]",
    .details = R"(IN is a pcap or pcapng file, or a trace in any format. Every format but wire is
lossless. wire is a capture of the Ethernet frames that bloatd would send for
the IP packets, and is the default for an OUT that ends in .pcap or .pcapng.
IN may be in gzip, zstd or lz4. Add .gz, .zst or .lz4 to OUT to compress it.
)",
    .options = encode_options,
    .examples = R"(  bloat encode capture.pcap -o capture.xml
  bloat encode capture.pcap --format jsonl | jq .ip.source
  bloat encode capture.pcap -o capture.html
  bloat encode capture.pcap -o capture.mbox
  bloat encode capture.pcap --format wire --link-mtu 1023 -o frames.pcap
)",
    .min_operands = 1,
    .max_operands = 1,
    .run = run_encode};

}  // namespace bloat::cli
