#include "cli/trace_output.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"

namespace bloat::cli {

using trace::Format;

TraceOutput::TraceOutput(const std::string& path, std::optional<Format> format, bool live)
    : file_(path), out_([this](Bytes piece) -> Result<void> {
        file_.write(piece);
        drained_ += piece.size();
        return {};
      }) {
  if (!(format && is_text(*format)) && file_.is_terminal()) {
    throw UsageError(
        "this format is binary and would garble the terminal: name a file, or use a pipe");
  }
  if (format) writer_ = make_writer(*format, out_, live);
}

Result<void> TraceOutput::put(const trace::Record& record) {
  if (!writer_) {
    const bool is_pcap = std::get<trace::Capture>(record).container == trace::Container::pcap;
    writer_ = make_writer(is_pcap ? Format::pcap : Format::pcapng, out_);
  }
  return writer_->put(record);
}

Result<void> TraceOutput::finish() {
  if (!writer_) writer_ = make_writer(Format::pcap, out_);
  auto done = writer_->finish();
  flush();
  return done;
}

void TraceOutput::flush() {
  must(out_.flush(), file_.name());
  file_.flush();
}

Exit copy_trace(TraceInput& input, const trace::ReadOptions& options, trace::Sink& first,
                TraceOutput& output, const std::function<std::optional<std::string>()>& faults) {
  input.on_idle = [&output] { output.flush(); };
  input.shows_progress = !output.file().is_terminal();
  const TraceInput::Ending ending = input.read(first, options);
  if (ending.fault && !ending.is_cut_off) throw Failure(*ending.fault);
  must(first.finish(), input.name());
  const auto further = faults ? faults() : std::nullopt;
  if (!ending.fault && !further) {
    output.file().commit();
    return Exit::success;
  }
  if (ending.fault) warn(*ending.fault);
  if (further) warn(*further);
  warn(fmt::format("every whole packet is in {}", output.file().commit_partial()));
  return Exit::failure;
}

std::optional<Format> format_option(const Arguments& arguments, std::string_view others) {
  const auto name = arguments.text("format");
  if (!name) return std::nullopt;
  if (const auto format = trace::parse_format(*name)) return format;
  throw UsageError(
      fmt::format("--format takes xml, jsonl, mbox, hessian, json-b, json-c, {}, not '{}'", others,
                  printable(*name)));
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace bloat::cli
