// The files that a command line names. "-" is standard input or output. Everything throws Failure.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "bloat/base/bytes.hpp"
#include "bloat/base/unique_fd.hpp"
#include "bloat/trace/compression/plain_source.hpp"
#include "bloat/trace/output_name.hpp"
#include "cli/command.hpp"

namespace bloat::cli {

/// Throws UsageError if the two are one file, under whatever names, links or redirections. Every
/// command calls it before it opens its output.
void refuse_to_replace(const std::string& input, const std::string& output);

/// What the name of an output promises. Throws UsageError for a compression that is not written.
trace::OutputName output_name(const std::string& path);

/// Says that `flag` has chosen another format than the extension of `path` promises.
void warn_of_extension(const std::string& path, std::string_view flag = "--format");

/// Compressed data that cannot be read any further.
struct BadData : Failure {
  BadData(const std::string& message, bool cut_off) : Failure(message), is_cut_off(cut_off) {}
  bool is_cut_off;  ///< The file merely ends too soon, so all that was read before is sound.
};

/// A file's content, decompressed if it is in gzip, zstd or lz4.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  /// If set, it is called before each read from the system. False ends the file there.
  std::function<bool()> before_reading;

  /// Waits for some octets and returns their number, which is 0 only at the end.
  std::size_t read(MutableBytes into);
  /// All that is left. More than `limit` octets is a Failure.
  Buffer read_all(std::size_t limit);

  /// For messages: the path made printable, or "standard input".
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The file's size before decompression. Only a regular file has one.
  [[nodiscard]] std::optional<std::uint64_t> size() const { return size_; }
  /// How much of size() has been read.
  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] int descriptor() const { return file_.get(); }

 private:
  std::size_t read_stored(MutableBytes into);

  std::string name_;
  UniqueFd file_;
  std::optional<std::uint64_t> size_;
  std::uint64_t position_ = 0;
  trace::PlainSource content_;
};

/// Buffered output, compressed if its name ends in .gz, .zst or .lz4. A regular file takes its
/// place only at commit(), so a run that fails or is killed leaves what was there. Symbolic links
/// are followed; devices and pipes are written directly.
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
  /// Gives the file its name before commit(), so that others can watch it grow.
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
  void pass_on(Bytes octets, trace::Flush flush);
  void write_through(Bytes octets);

  std::string name_;
  std::string target_;  // The file to replace; empty when writing directly.
  std::string draft_;   // The new file's temporary name, if it has one yet.
  UniqueFd file_;
  Buffer buffer_;
  std::unique_ptr<trace::Compressor> compressor_;
  Buffer compressed_;
};

/// Writes to standard output at once.
void print(std::string_view text);

}  // namespace bloat::cli
