// Where `bloat trace` puts its packets. Everything throws Failure.
#pragma once

#include "bloat/trace/format.hpp"

namespace bloat::cli {

/// The output of `bloat trace`. finish() completes it.
class Destination : public trace::RecordSink {
 public:
  /// Writes out what is buffered.
  virtual void flush() = 0;
  /// In place of finish(), after bad input: completes the output without replacing a file.
  virtual void salvage() = 0;

  /// Whether the output is lines of text, which take comments of any length, and other lines.
  [[nodiscard]] virtual bool is_text() const { return false; }
  /// Adds whole lines, if is_text().
  virtual void put_text(std::string_view /*lines*/) {}
};

struct FileSeries {
  std::string path;
  trace::Format format{};
  bool live = false;        ///< Each file is visible under its name while it grows.
  std::uint64_t size = 0;   ///< If not 0, the next file begins once one has this many octets.
  std::uint64_t count = 0;  ///< If not 0, the first is replaced after this many.
};

/// The files are named as tcpdump names them.
std::unique_ptr<Destination> make_file_series(const FileSeries& series);

}  // namespace bloat::cli
