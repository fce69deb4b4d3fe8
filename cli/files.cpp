#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <array>
#include <climits>
#include <cstring>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"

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

/// With its slash, or empty for a bare name.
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

bool is_standard_output(const struct stat& file) {
  struct stat output {};
  return ::fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == file.st_dev &&
         output.st_ino == file.st_ino;
}

std::string draft_name(const std::string& target) {
  return fmt::format("{}.bloat-{}.tmp", folder_of(target), ::getpid());
}

}  // namespace

InputFile::InputFile(const std::string& path)
    : name_(file_name_for_messages(path, "standard input")),
      file_(path == "-" ? copy_of_descriptor(STDIN_FILENO)
                        : UniqueFd(::open(path.c_str(), O_RDONLY | O_CLOEXEC))) {
  struct stat status {};
  if (!file_ || ::fstat(file_.get(), &status) != 0) fail_on_file("read", name_);
  if (S_ISREG(status.st_mode)) size_ = status.st_size;
}

std::size_t InputFile::read(MutableBytes into) {
  const ssize_t count = TEMP_FAILURE_RETRY(::read(file_.get(), into.data(), into.size()));
  if (count < 0) fail_on_file("read", name_);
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
  struct stat old {};
  const bool exists = path != "-" && ::stat(path.c_str(), &old) == 0;
  if (path == "-" || (exists && is_standard_output(old))) {
    file_ = copy_of_descriptor(STDOUT_FILENO);
  } else if (exists && !S_ISREG(old.st_mode)) {
    file_ = UniqueFd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (exists ? ::access(path.c_str(), W_OK) == 0 : errno == ENOENT && !path.empty()) {
    target_ = follow_links(path);
    open_draft();
    // Only root may give a file away, so for others the new file is their own.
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
  if (buffer_.size() + octets.size() > file_buffer_size) flush();
  if (octets.size() >= file_buffer_size) return write_through(octets);
  buffer_.insert(buffer_.end(), octets.begin(), octets.end());
}

void OutputFile::flush() {
  write_through(buffer_);
  buffer_.clear();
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
  flush();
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
