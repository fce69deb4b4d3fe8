#include "cli/trace_output.hpp"

#include <fmt/core.h>

#include <climits>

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

std::optional<Format> format_option(const Arguments& arguments, std::string_view others) {
  const auto name = arguments.text("format");
  if (!name) return std::nullopt;
  if (const auto format = trace::parse_format(*name)) return format;
  throw UsageError(
      fmt::format("--format takes xml, jsonl, html, mbox, hessian, json-b, json-c, {}, not '{}'",
                  others, printable(*name)));
}

std::optional<Format> output_format(const std::string& path, std::optional<Format> chosen) {
  const trace::OutputName name = output_name(path);
  const auto promised = name.format();
  if (!chosen && !promised) throw UsageError(promised.error().message(printable(path, PATH_MAX)));
  if (!chosen) return *promised;
  const bool is_honoured =
      promised ? promised->value_or(*chosen) == *chosen : name.is_text() && is_text(*chosen);
  if (!is_honoured) warn_of_extension(path);
  return chosen;
}

}  // namespace bloat::cli
