#include <fmt/format.h>

#include <charconv>

#include "bloat/base/text.hpp"
#include "bloat/trace/wire/wire_decoder.hpp"
#include "cli/commands.hpp"
#include "cli/interrupt.hpp"
#include "cli/trace_input.hpp"
#include "cli/trace_output.hpp"
#include "cli/watch/file_series.hpp"
#include "cli/watch/interfaces.hpp"
#include "cli/watch/line_printer.hpp"
#include "cli/watch/live_capture.hpp"
#include "cli/watch/selector.hpp"

namespace bloat::cli {
namespace {

constexpr std::array trace_options{
    Option{"interface", 'i', "NAME", "capture on this interface, or on any"},
    Option{"read", 'r', "FILE", "read a capture or a trace"},
    Option{"write", 'w', "FILE", "write a file: by its extension, or else pcap"},
    Option{"format", 0, "FORMAT",
           "text, xml, jsonl, html, mbox, hessian, json-b, json-c, pcap or pcapng"},
    Option{"count", 'c', "COUNT", "end after this many packets"},
    Option{"snapshot-length", 's', "OCTETS", "keep this much of each packet; 0 is all"},
    Option{"file-size", 'C', "SIZE",
           "with -w: begin a new file after SIZE megabytes; or add k, m or g"},
    Option{"file-count", 'W', "COUNT", "with -C: reuse this many files"},
    Option{"payload", 0, "FORMAT",
           "show payloads in hessian, json, json-b, json-c or json-d as JSON"},
    Option{"verbose", 'v', "", "show the IP header's fields too"},
    Option{"quiet", 'q', "", "say less about each protocol"},
    Option{"link-header", 'e', "", "show the link header too"},
    Option{"time", 't', "",
           "no time; -tt seconds since 1970; -ttt since the previous packet; -tttt with the date; "
           "-ttttt since the first packet"},
    Option{"hex", 'x', "", "dump each packet in hex; -xx with its link header"},
    Option{"hex-ascii", 'X', "", "dump in hex and ASCII; -XX with the link header"},
    Option{"ascii", 'A', "", "dump in ASCII; -AA with the link header"},
    Option{"numeric", 'n', "", "accepted; names are never looked up"},
    Option{"absolute-tcp-sequence-numbers", 'S', "", "accepted; they are always absolute"},
    Option{"line-buffered", 'l', "", "write each packet's lines at once"},
    Option{"packet-buffered", 'U', "", "write each packet at once"},
    Option{"list-interfaces", 'D', "", "list the interfaces, with numbers for -i"},
    Option{"no-promiscuous-mode", 'p', "", "leave the interface's mode as it is"},
    Option{"no-verify", 0, "", "do not check the lengths and checksums of XML"}};

/// -C counts millions of octets, as in tcpdump, unless k, m or g follows for a power of 1024.
std::uint64_t file_size_option(const Arguments& arguments) {
  const auto text = arguments.text("file-size");
  if (!text) return 0;
  double number = 0;
  const char* const end = text->data() + text->size();
  const std::string_view letter(std::from_chars(text->data(), end, number).ptr, end);
  double unit = letter.empty() ? 1e6 : 0;
  for (const auto& [name, shift] : {std::pair{"k", 10}, {"m", 20}, {"g", 30}}) {
    if (equals_ignoring_case(letter, name)) unit = 1 << shift;
  }
  if (number * unit >= 1 && number * unit < 1e18) return static_cast<std::uint64_t>(number * unit);
  throw UsageError(
      fmt::format("-C takes a size such as 100, 0.5 or 64k, not '{}'", printable(*text)));
}

Selector::Options selector_options(const Arguments& arguments) {
  Selector::Options options{
      .filter = fmt::format("{}", fmt::join(arguments.operands, " ")),
      .count = arguments.number("count", 1, UINT32_MAX).value_or(UINT64_MAX),
      .snap_length = static_cast<std::uint32_t>(
          arguments.number("snapshot-length", 0, trace::default_snap_length).value_or(0)),
      .flushes_each_packet = arguments.has("line-buffered") || arguments.has("packet-buffered")};
  if (const auto name = arguments.text("payload")) {
    options.payload = parse_value_format(*name);
    if (!options.payload) {
      throw UsageError(fmt::format(
          "--payload takes hessian, json, json-b, json-c or json-d, not '{}'", printable(*name)));
    }
    // JSON-D includes the other dialects, so one reader serves them all.
    if (options.payload != ValueFormat::hessian) options.payload = ValueFormat::json_d;
  }
  return options;
}

LineOptions line_options(const Arguments& arguments) {
  if (arguments.count("time") > static_cast<std::size_t>(TimeFormat::since_first)) {
    throw UsageError("-t may be given up to five times");
  }
  LineOptions options{.time = static_cast<TimeFormat>(arguments.count("time")),
                      .summary = {.verbose = arguments.has("verbose"),
                                  .link_header = arguments.has("link-header"),
                                  .quiet = arguments.has("quiet")}};
  // As in tcpdump, -X wins over -x, and -x over -A.
  for (const auto& [name, format] : {std::pair{"ascii", DumpFormat::ascii},
                                     {"hex", DumpFormat::hex},
                                     {"hex-ascii", DumpFormat::hex_and_ascii}}) {
    if (arguments.has(name)) options.dump = {format, arguments.count(name) > 1};
  }
  return options;
}

/// Checks the output's flags now, and returns a function that opens it. So a mistake in the input
/// leaves the output's file untouched.
std::function<std::unique_ptr<Destination>()> plan_destination(const Arguments& arguments) {
  FileSeries series{.path = arguments.text("write").value_or("-"),
                    .live = arguments.has("interface"),
                    .size = file_size_option(arguments),
                    .count = arguments.number("file-count", 1, 1'000'000).value_or(0)};
  const auto chosen = arguments.text("format");
  const bool is_text = chosen ? equals_ignoring_case(*chosen, "text")
                              : !arguments.has("write") || output_name(series.path).is_text();
  if (const auto input = arguments.text("read")) refuse_to_replace(*input, series);
  if (series.count != 0 && series.size == 0) throw UsageError("-W needs -C");
  if (series.size != 0 && (series.path == "-" || is_text)) {
    throw UsageError("-C needs -w FILE, in a format other than text");
  }
  if (is_text) {
    if (trace::format_of_path(series.path)) warn_of_extension(series.path);
    return [series, options = line_options(arguments)] {
      return make_line_printer(series.path, options);
    };
  }
  series.format = output_format(series.path, format_option(arguments, "pcap, pcapng or text"))
                      .value_or(trace::Format::pcap);
  return [series] { return make_file_series(series); };
}

/// One run: frames go through the BLOAT decoder and the selector to the destination.
class Watch {
 public:
  explicit Watch(const Arguments& arguments)
      : verify_(!arguments.has("no-verify")),
        open_destination_(plan_destination(arguments)),
        selector_(selector_options(arguments)),
        decoder_({.verify = verify_, .keep_others = true}, selector_) {}

  Exit read_file(const std::string& path) {
    TraceInput input(path);
    start();
    input.on_idle = [this] { destination_->flush(); };
    const auto ending = input.read(decoder_, {.verify = verify_});
    return end(is_interrupted() && ending.is_cut_off ? std::nullopt : ending.fault);
  }

  Exit capture(const std::string& interface, bool promiscuous) {
    LiveCapture live(interface, promiscuous);
    start();
    tell(fmt::format("listening on {}, link type {}", printable(interface),
                     live.link_description()));
    const auto done = live.run(decoder_, [this] { destination_->flush(); });
    const Exit exit =
        end(done ? std::nullopt : std::optional(done.error().message(printable(interface))));
    const auto [received, dropped] = live.counts();
    tell(fmt::format("{}{} captured\n{} received by filter\n{} dropped by kernel",
                     is_interrupted() ? "\n" : "", counted(selector_.selected(), "packet"),
                     counted(received, "packet"), counted(dropped, "packet")));
    return exit;
  }

 private:
  static void tell(const std::string& lines) { std::fputs((lines + '\n').c_str(), stderr); }

  void start() {
    catch_interrupts();
    destination_ = open_destination_();
    selector_.set_destination(*destination_);
  }

  Exit end(const std::optional<std::string>& fault) {
    if (fault && !selector_.has_enough()) {
      destination_->flush();
      warn(*fault);
      destination_->salvage();
      return Exit::failure;
    }
    must(decoder_.finish());
    const std::uint64_t incomplete = decoder_.counts().incomplete;
    if (incomplete > 0 && !selector_.has_enough()) {
      warn(fmt::format("{} not shown, with fragments missing", counted(incomplete, "packet")));
    }
    return Exit::success;
  }

  bool verify_;
  std::function<std::unique_ptr<Destination>()> open_destination_;
  std::unique_ptr<Destination> destination_;
  Selector selector_;
  trace::WireDecoder decoder_;
};

Exit run_trace(const Arguments& arguments) {
  if (arguments.has("list-interfaces")) {
    print(list_interfaces());
    return Exit::success;
  }
  const auto interface = arguments.text("interface");
  const auto path = arguments.text("read");
  if (interface.has_value() == path.has_value()) {
    throw UsageError("give either -i INTERFACE or -r FILE");
  }
  Watch watch(arguments);
  if (path) return watch.read_file(*path);
  return watch.capture(resolve_interface(interface.value_or("")),
                       !arguments.has("no-promiscuous-mode"));
}

}  // namespace

const Command trace_command{
    .name = "trace",
    .summary = "Show or record the packets on a link or in a file",
    .synopsis = "-i INTERFACE | -r FILE [OPTIONS] [FILTER]",
    .details = R"(BLOAT frames of every carrier and framing are reassembled and shown as the
packets inside, and bad ones with the reason. FILTER is in tcpdump's language
(pcap-filter(7)) and applies to those inner packets.
)",
    .options = trace_options,
    .examples = R"(  bloat trace -i eth0 tcp port 22
  bloat trace -tttt -nnXr capture.pcap
  bloat trace -r capture.pcap -c 1 --format xml
  bloat trace -i eth0 -w traffic.jsonl -C 100 -W 5
  bloat trace -r capture.pcap --payload hessian port 20880
)",
    .max_operands = SIZE_MAX,
    .run = run_trace};

}  // namespace bloat::cli
