#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstring>

#include "bloat/base/text.hpp"

namespace bloat::cli {
namespace {

constexpr std::size_t file_buffer_size = std::size_t{64} * 1024;
constexpr mode_t new_file_mode = 0666;

[[noreturn]] void fail_on_file(std::string_view action, std::string_view name) {
  throw Failure(fmt::format("cannot {} {}: {}", action, name, std::strerror(errno)));
}

std::string file_name_for_messages(const std::string& path, const char* standard) {
  return path == "-" ? standard : printable(path, PATH_MAX);
}

UniqueFd copy_of_descriptor(int descriptor) {
  return UniqueFd(::fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
}

/// The folder with its last slash, or nothing for a bare name.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// Unlike realpath(), this follows a link to a file that is yet to be made.
std::string follow_links(std::string path) {
  constexpr int max_links = 40;
  std::array<char, PATH_MAX> content{};
  for (int i = 0; i < max_links; ++i) {
    const ssize_t size = ::readlink(path.c_str(), content.data(), content.size());
    if (size <= 0) break;
    path = (content[0] == '/' ? "" : folder_of(path)) + std::string(content.data(), size);
  }
  return path;
}

/// Whether `path`, or the descriptor `standard` if the path is "-", leads to `file`.
bool leads_to(const std::string& path, int standard, const struct stat& file) {
  struct stat found {};
  return (path == "-" ? ::fstat(standard, &found) : ::stat(path.c_str(), &found)) == 0 &&
         found.st_dev == file.st_dev && found.st_ino == file.st_ino;
}

std::string draft_name(const std::string& target) {
  return fmt::format("{}.bloat-{}.tmp", folder_of(target), ::getpid());
}

}  // namespace

void refuse_to_replace(const std::string& input, const std::string& output) {
  struct stat file {};
  if ((input == "-" ? ::fstat(STDIN_FILENO, &file) : ::stat(input.c_str(), &file)) != 0) return;
  // A terminal or a socket may be both input and output: what is written there is not read back.
  if (S_ISCHR(file.st_mode) || S_ISSOCK(file.st_mode)) return;
  if (!leads_to(output, STDOUT_FILENO, file)) return;
  const bool is_emptied = output == "-" && S_ISREG(file.st_mode) && file.st_size == 0;
  throw UsageError(
      fmt::format("the output ({}) is the same file as the input ({}){}",
                  file_name_for_messages(output, "standard output"),
                  file_name_for_messages(input, "standard input"),
                  is_emptied ? ", which the shell's > has emptied" : ": name another output"));
}

trace::OutputName output_name(const std::string& path) {
  auto name = trace::OutputName::parse(path);
  if (!name) throw UsageError(name.error().message(printable(path, PATH_MAX)));
  return *std::move(name);
}

void warn_of_extension(const std::string& path, std::string_view flag) {
  warn(fmt::format("{}: {} overrules the extension", printable(path, PATH_MAX), flag));
}

InputFile::InputFile(const std::string& path)
    : name_(file_name_for_messages(path, "standard input")),
      file_(path == "-" ? copy_of_descriptor(STDIN_FILENO)
                        : UniqueFd(::open(path.c_str(), O_RDONLY | O_CLOEXEC))),
      content_([this](MutableBytes room) -> Result<std::size_t> { return read_stored(room); }) {
  struct stat status {};
  if (!file_ || ::fstat(file_.get(), &status) != 0) fail_on_file("read", name_);
  if (S_ISREG(status.st_mode)) size_ = status.st_size;
}

std::size_t InputFile::read(MutableBytes into) {
  const auto count = content_.read(into);
  if (!count) throw BadData(count.error().message(name_), content_.is_cut_off());
  return *count;
}

std::size_t InputFile::read_stored(MutableBytes into) {
  if (before_reading && !before_reading()) return 0;
  const ssize_t count = TEMP_FAILURE_RETRY(::read(file_.get(), into.data(), into.size()));
  if (count < 0) fail_on_file("read", name_);
  position_ += count;
  return count;
}

Buffer InputFile::read_all(std::size_t limit) {
  Buffer content;
  Buffer piece(file_buffer_size);
  while (const std::size_t count = read(piece)) {
    if (content.size() + count > limit) {
      throw Failure(fmt::format("{} is larger than the limit of {} octets", name_, limit));
    }
    content.insert(content.end(), piece.data(), piece.data() + count);
  }
  return content;
}

OutputFile::OutputFile(const std::string& path)
    : name_(file_name_for_messages(path, "standard output")) {
  if (const auto* compression = output_name(path).compression) {
    compressor_ = compression->make_compressor();
  }
  struct stat old {};
  const bool exists = path != "-" && ::stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && leads_to("-", STDOUT_FILENO, old))) {
    file_ = copy_of_descriptor(STDOUT_FILENO);
  } else if (exists && !S_ISREG(old.st_mode)) {
    file_ = UniqueFd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (exists ? ::access(path.c_str(), W_OK) == 0 : errno == ENOENT && !path.empty()) {
    target_ = follow_links(path);
    open_draft();
    // The new file keeps the old one's owner. This fails, harmlessly, for any user but root.
    if (file_ && exists) std::ignore = ::fchown(file_.get(), old.st_uid, old.st_gid);
    if (file_ && exists) ::fchmod(file_.get(), old.st_mode & ACCESSPERMS);
  }
  if (!file_) fail_on_file("write", name_);
}

void OutputFile::open_draft() {
  // A file without a name leaves nothing behind however the program ends. Naming it needs /proc.
  if (::access("/proc/self/fd", F_OK) == 0) {
    const std::string folder = folder_of(target_) + ".";
    file_ = UniqueFd(::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode));
    if (file_) return;
  }
  const std::string draft = draft_name(target_);
  file_ = UniqueFd(::open(draft.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode));
  if (file_) draft_ = draft;
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::write(Bytes octets) {
  if (buffer_.size() + octets.size() > file_buffer_size) {
    pass_on(buffer_, trace::Flush::none);
    buffer_.clear();
  }
  if (octets.size() >= file_buffer_size) return pass_on(octets, trace::Flush::none);
  buffer_.insert(buffer_.end(), octets.begin(), octets.end());
}

void OutputFile::flush() {
  pass_on(buffer_, trace::Flush::sync);
  buffer_.clear();
}

void OutputFile::pass_on(Bytes octets, trace::Flush flush) {
  if (!compressor_) return write_through(octets);
  compressed_.clear();
  compressor_->compress(octets, flush, compressed_);
  write_through(compressed_);
}

void OutputFile::write_through(Bytes octets) {
  while (!octets.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(::write(file_.get(), octets.data(), octets.size()));
    if (count < 0) fail_on_file("write", name_);
    octets = octets.subspan(count);
  }
}

void OutputFile::name_draft() {
  if (!draft_.empty()) return;
  const std::string unnamed = fmt::format("/proc/self/fd/{}", file_.get());
  const std::string draft = draft_name(target_);
  if (::linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, draft.c_str(), AT_SYMLINK_FOLLOW) != 0) {
    fail_on_file("write", name_);
  }
  draft_ = draft;
}

void OutputFile::put_in_place() {
  if (::rename(draft_.c_str(), target_.c_str()) != 0) fail_on_file("write", name_);
  draft_.clear();
  target_.clear();
}

void OutputFile::commit() {
  pass_on(buffer_, trace::Flush::finish);
  buffer_.clear();
  compressor_.reset();
  if (target_.empty()) return;
  name_draft();
  // Network file systems report a full disk as late as close().
  if (::close(file_.release()) != 0) fail_on_file("write", name_);
  put_in_place();
}

void OutputFile::publish() {
  if (target_.empty()) return;
  name_draft();
  put_in_place();
}

std::string OutputFile::commit_partial() {
  struct stat old {};
  while (!target_.empty() && ::stat(target_.c_str(), &old) == 0 && old.st_size > 0) {
    target_ += ".partial";
    name_ = printable(target_, PATH_MAX);
  }
  commit();
  return name_;
}

bool OutputFile::is_terminal() const { return ::isatty(file_.get()) != 0; }

void print(std::string_view text) {
  OutputFile output("-");
  output.write(text);
  output.commit();
}

}  // namespace bloat::cli
