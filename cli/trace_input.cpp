#include "cli/trace_input.hpp"

#include <fmt/core.h>

#include "bloat/trace/formats/document.hpp"
#include "cli/command.hpp"
#include "cli/interrupt.hpp"

namespace bloat::cli {

using namespace std::chrono_literals;

TraceInput::TraceInput(const std::string& path)
    : file_(path),
      input_(Source([this](MutableBytes room) -> Result<std::size_t> { return read_piece(room); })),
      next_progress_(std::chrono::steady_clock::now() + 1s) {
  file_.before_reading = [this] { return await_input(); };
  const auto format = trace::recognise(input_);
  if (!format && file_fault_) throw Failure(*file_fault_);
  format_ = must(format, name());
}

TraceInput::Ending TraceInput::read(trace::Sink& sink, const trace::ReadOptions& options) {
  trace::ReadOptions own = options;
  own.warn = [this](const Error& warning) {
    clear_progress();
    warn(warning.message(name()));
  };
  trace::Intake intake(sink, own);
  const auto done = trace::read_trace(format_, input_, intake);
  clear_progress();
  Ending ending{done ? std::nullopt : std::optional(done.error().message(name())),
                intake.is_cut_off(), intake.packets()};
  // The reader sees a decompression fault only as an early end, so report the fault instead.
  if (file_fault_ && (done || ending.is_cut_off)) {
    ending.fault =
        fmt::format("{}, after {}", *file_fault_, counted(ending.packets, "whole packet"));
    ending.is_cut_off = is_file_cut_off_;
  }
  return ending;
}

Bytes TraceInput::document() {
  const Bytes whole = must(trace::whole_document(input_), name());
  if (file_fault_) throw Failure(*file_fault_);
  return whole;
}

std::size_t TraceInput::read_piece(MutableBytes room) {
  try {
    return file_.read(room);
  } catch (const BadData& fault) {
    file_fault_ = fault.what();
    is_file_cut_off_ = fault.is_cut_off;
    return 0;
  }
}

bool TraceInput::await_input() {
  if (!file_.size() && !is_readable(file_.descriptor())) {
    if (on_idle) on_idle();
    await_readable(file_.descriptor());
  }
  if (shows_progress) show_progress();
  return !is_interrupted();
}

void TraceInput::show_progress() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + 200ms;
  if (::isatty(STDERR_FILENO) == 0) return;
  const std::uint64_t octets = file_.position();
  const std::uint64_t size = std::max(file_.size().value_or(0), octets + 1);
  const std::string share = file_.size() ? fmt::format(" ({}%)", 100 * octets / size) : "";
  std::fputs(fmt::format("\r{} MB read{}", octets / 1'000'000, share).c_str(), stderr);
  has_progress_line_ = true;
}

void TraceInput::clear_progress() {
  if (std::exchange(has_progress_line_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace bloat::cli
