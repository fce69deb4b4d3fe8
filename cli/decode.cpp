#include <fmt/core.h>

#include "bloat/trace/wire/wire_decoder.hpp"
#include "cli/commands.hpp"
#include "cli/trace_copy.hpp"

namespace bloat::cli {
namespace {

constexpr std::array decode_options{
    Option{"output", 'o', "FILE", "where to write (default: standard output)"},
    Option{"no-verify", 0, "", "recompute lengths and checksums instead of checking them"}};

constexpr std::uint64_t max_reported_frames = 10;

std::optional<std::string> sum_up(const trace::WireDecoder::Counts& counts,
                                  const std::string& name) {
  if (counts.ours == 0 && counts.others > 0) {
    throw Failure(fmt::format(
        "{}: the capture holds no BLOAT frames (for a trace of it, use bloat encode)", name));
  }
  if (counts.others > 0) {
    warn(fmt::format("left out {} without BLOAT", counted(counts.others, "frame")));
  }
  if (counts.rebuilt > 0)
    warn(fmt::format("rebuilt {} from parity", counted(counts.rebuilt, "lost frame")));
  if (counts.bad == 0 && counts.incomplete == 0) return std::nullopt;
  return fmt::format("{}: {}, and {} with fragments missing", name,
                     counted(counts.bad, "bad frame"), counted(counts.incomplete, "packet"));
}

Exit decode_frames(TraceInput& input, TraceOutput& output, bool verify) {
  std::uint64_t reported = 0;
  const auto report = [&](std::uint64_t number, std::string_view reason) {
    if (++reported > max_reported_frames) return;
    const bool is_stale = reason.starts_with(to_string(Outcome::bad_length)) ||
                          reason.starts_with(to_string(Outcome::bad_checksum));
    input.clear_progress();
    warn(fmt::format("{}: frame {}: {}{}", input.name(), number, reason,
                     is_stale ? trace::no_verify_advice : ""));
  };
  trace::WireDecoder decoder({.verify = verify, .report = report}, output);
  return copy_trace(input, {}, decoder, output,
                    [&] { return sum_up(decoder.counts(), input.name()); });
}

Exit run_decode(const Arguments& arguments) {
  const std::string path = arguments.text("output").value_or("-");
  const bool verify = !arguments.has("no-verify");
  refuse_to_replace(arguments.operands[0], path);
  const auto format = output_format(path);
  TraceInput input(arguments.operands[0]);
  TraceOutput output(path, format);
  if (is_capture(input.format())) return decode_frames(input, output, verify);
  return copy_trace(input, {.verify = verify}, output, output);
}

}  // namespace

const Command decode_command{
    .name = "decode",
    .summary = "Restore a capture from a trace, a document or BLOAT frames",
    .synopsis = "IN [-o OUT] [--no-verify]",
    .details = R"(IN is recognised by its content: a trace in any format, one IPoXML document, or
a capture of BLOAT frames. OUT's extension names its format; without one it is
pcap or pcapng, whichever the capture was. IN may be in gzip, zstd or lz4. Add
.gz, .zst or .lz4 to OUT to compress it.
)",
    .options = decode_options,
    .examples = R"(  bloat decode capture.xml -o capture.pcap
  bloat decode edited.xml --no-verify -o crafted.pcap
  bloat decode link.pcap | tcpdump -nr -
)",
    .min_operands = 1,
    .max_operands = 1,
    .run = run_decode};

}  // namespace bloat::cli
