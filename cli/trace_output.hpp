#pragma once

#include "bloat/trace/format.hpp"
#include "cli/command.hpp"
#include "cli/files.hpp"

namespace bloat::cli {

/// A trace on its way into a file. Throws Failure.
class TraceOutput final : public trace::Sink {
 public:
  /// Without a format it is pcap or pcapng, whichever the capture was.
  TraceOutput(const std::string& path, std::optional<trace::Format> format, bool live = false);

  Result<void> put(const trace::Record& record) override;
  Result<void> finish() override;
  void flush();

  [[nodiscard]] OutputFile& file() { return file_; }
  /// The octets written so far, before compression.
  [[nodiscard]] std::uint64_t size() const { return drained_ + out_.octets().size(); }

 private:
  OutputFile file_;
  std::uint64_t drained_ = 0;
  Output out_;
  std::unique_ptr<trace::Sink> writer_;
};

/// The value of --format, if it is given. `others` are the further names that the command takes.
std::optional<trace::Format> format_option(const Arguments& arguments, std::string_view others);

/// The format to write to `path`: the one that was `chosen` with --format, or else the one that the
/// name promises, if any. Refuses a name that it cannot honour, and warns if `chosen` overrules it.
std::optional<trace::Format> output_format(const std::string& path,
                                           std::optional<trace::Format> chosen = {});

}  // namespace bloat::cli
