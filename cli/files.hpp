// The files that a command line names. "-" is standard input or output. Everything throws Failure.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/unique_fd.hpp"

namespace bloat::cli {

class InputFile {
 public:
  explicit InputFile(const std::string& path);

  /// Waits for some octets and returns their number, which is 0 only at the end.
  std::size_t read(MutableBytes into);
  /// All that is left. More than `limit` octets is a Failure.
  Buffer read_all(std::size_t limit);

  /// For messages: the path made printable, or "standard input".
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Known for regular files.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  [[nodiscard]] int descriptor() const { return file_.get(); }

 private:
  std::string name_;
  UniqueFd file_;
  std::optional<std::uint64_t> size_;
};

/// Buffered output. A regular file takes its place only at commit(), so a run that fails or is
/// killed leaves what was there. Symbolic links are followed; devices and pipes are written
/// directly.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(Bytes octets);
  void write(std::string_view text) { write(as_octets(text)); }
  void flush();
  void commit();
  /// Gives the file its place now, so that others can watch it grow.
  void publish();
  /// Commits the work of a run that failed half-way. It never replaces a file that has content, but
  /// goes beside it. Returns the name under which it is found.
  std::string commit_partial();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_terminal() const;

 private:
  void open_draft();
  void name_draft();
  void put_in_place();
  void write_through(Bytes octets);

  std::string name_;
  std::string target_;  // The file to replace; empty when writing directly.
  std::string draft_;   // The new file's name until then; empty while it has none.
  UniqueFd file_;
  Buffer buffer_;
};

/// Writes to standard output at once.
void print(std::string_view text);

}  // namespace bloat::cli
