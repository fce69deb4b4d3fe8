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
  format_ = must(trace::recognise(input_), name());
}

TraceInput::Ending TraceInput::read(trace::Sink& sink, const trace::ReadOptions& options) {
  trace::Intake intake(sink, options);
  const auto done = trace::read_trace(format_, input_, intake);
  clear_progress();
  return {done ? std::nullopt : std::optional(done.error().message(name())), intake.is_cut_off(),
          intake.packets()};
}

Bytes TraceInput::document() { return must(trace::whole_document(input_), name()); }

std::size_t TraceInput::read_piece(MutableBytes room) {
  if (!file_.size() && !is_readable(file_.descriptor())) {
    if (on_idle) on_idle();
    await_readable(file_.descriptor());
  }
  if (is_interrupted()) return 0;
  if (shows_progress) show_progress();
  const std::size_t count = file_.read(room);
  octets_ += count;
  return count;
}

void TraceInput::show_progress() {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + 200ms;
  if (::isatty(STDERR_FILENO) == 0) return;
  const std::uint64_t size = std::max(file_.size().value_or(0), octets_ + 1);
  const std::string share = file_.size() ? fmt::format(" ({}%)", 100 * octets_ / size) : "";
  std::fputs(fmt::format("\r{} MB read{}", octets_ / 1'000'000, share).c_str(), stderr);
  has_progress_line_ = true;
}

void TraceInput::clear_progress() {
  if (std::exchange(has_progress_line_, false)) std::fputs("\r\x1b[K", stderr);
}

}  // namespace bloat::cli
