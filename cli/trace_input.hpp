#pragma once

#include <chrono>
#include <functional>

#include "bloat/trace/format.hpp"
#include "cli/files.hpp"

namespace bloat::cli {

/// A capture, a trace or a document that a command line names. Throws Failure.
class TraceInput {
 public:
  explicit TraceInput(const std::string& path);
  TraceInput(const TraceInput&) = delete;
  TraceInput& operator=(const TraceInput&) = delete;
  ~TraceInput() { clear_progress(); }

  /// Called before each wait for a pipe, so that what has come so far can be passed on.
  std::function<void()> on_idle;
  /// Whether to show progress, if standard error is a terminal and the work takes over a second.
  bool shows_progress = false;

  struct Ending {
    std::optional<std::string> fault;  ///< With the file's name and the place.
    bool is_cut_off = false;           ///< If so, all before the fault is sound.
    std::uint64_t packets = 0;
  };
  Ending read(trace::Sink& sink, const trace::ReadOptions& options);

  /// All of a file whose format is `document`.
  Bytes document();

  [[nodiscard]] trace::Format format() const { return format_; }
  [[nodiscard]] const std::string& name() const { return file_.name(); }
  void clear_progress();

 private:
  std::size_t read_piece(MutableBytes room);
  bool await_input();
  void show_progress();

  InputFile file_;
  Input input_;
  trace::Format format_{};
  std::optional<std::string> file_fault_;  // A fault in the compressed data.
  bool is_file_cut_off_ = false;
  std::chrono::steady_clock::time_point next_progress_;
  bool has_progress_line_ = false;
};

}  // namespace bloat::cli
