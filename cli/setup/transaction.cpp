#include "cli/setup/transaction.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "cli/command.hpp"
#include "cli/setup/lab_file.hpp"
#include "common/text/errno.hpp"

namespace bloat::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to(std::string_view verb, const fs::path& path, int error = errno) {
  const bool needs_root = (error == EACCES || error == EPERM) && ::geteuid() != 0;
  throw Failure(fmt::format("cannot {} {}: {}{}", verb, shell_word(path.string()),
                            to_string(Errno{error}),
                            needs_root ? "; try sudo, or name a file such as ./lab.conf" : ""));
}

fs::path behind_links(const fs::path& path) {
  std::error_code missing;
  const fs::path real = fs::canonical(path, missing);
  return missing ? path : real;
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// It waits in the kernel's queue, since a poll can lose to newer commands for ever. An alarm ends
/// the wait.
UniqueFd lock_folder(const fs::path& path) {
  constexpr unsigned timeout_seconds = 60;
  UniqueFd folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder) fail_to("open the folder", path);
  struct sigaction interrupt {};
  interrupt.sa_handler = [](int /*signal*/) {};
  ::sigaction(SIGALRM, &interrupt, nullptr);
  ::alarm(timeout_seconds);
  const int error = ::flock(folder.get(), LOCK_EX) == 0 ? 0 : errno;
  ::alarm(0);
  if (error == EINTR) {
    throw Failure(fmt::format("another program has kept {} locked for {} s; `lslocks` shows it",
                              shell_word(path.string()), timeout_seconds));
  }
  if (error != 0) fail_to("lock the folder", path, error);
  return folder;
}

void copy_acl(const fs::path& from, int to) {
  constexpr const char* attribute = "system.posix_acl_access";
  std::array<char, 4096> acl{};
  const ssize_t size = ::getxattr(from.c_str(), attribute, acl.data(), acl.size());
  if (size > 0 && ::fsetxattr(to, attribute, acl.data(), size, 0) != 0) {
    fail_to("keep the ACL of", from);
  }
}

}  // namespace

void refuse_existing(const fs::path& path) {
  std::error_code missing;
  if (fs::exists(fs::symlink_status(path, missing))) {
    throw Failure(fmt::format("{} already exists; choose another name, or remove it first",
                              shell_word(path.string())));
  }
}

Transaction::Transaction(const fs::path& configuration)
    : folder_(lock_folder(folder_of(behind_links(configuration)))) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) sigaddset(&signals, signal);
  ::pthread_sigmask(SIG_BLOCK, &signals, &signals_before_);
}

Transaction::~Transaction() {
  for (const Draft& draft : drafts_) ::unlink(draft.path.c_str());
  ::pthread_sigmask(SIG_SETMASK, &signals_before_, nullptr);
}

UniqueFd Transaction::write_draft(const fs::path& target, Bytes contents, bool replaces) {
  std::string name = folder_of(target) / ".bloat-XXXXXX";
  UniqueFd file(::mkostemp(name.data(), O_CLOEXEC));
  if (!file) fail_to("write", target);
  drafts_.push_back({name, target, replaces});
  while (!contents.empty()) {
    const ssize_t size = ::write(file.get(), contents.data(), contents.size());
    if (size < 0) fail_to("write", target);
    contents = contents.subspan(size);
  }
  if (::fsync(file.get()) != 0) fail_to("write", target);
  return file;
}

void Transaction::create(const fs::path& path, Bytes contents, mode_t mode,
                         std::optional<uid_t> owner) {
  refuse_existing(path);
  const UniqueFd file = write_draft(path, contents, false);
  if (::fchmod(file.get(), mode) != 0) fail_to("set the mode of", path);
  // EINVAL: this user namespace has no such user, so no daemon here runs as it.
  if (owner && ::geteuid() == 0 && ::fchown(file.get(), *owner, static_cast<gid_t>(-1)) != 0 &&
      errno != EINVAL) {
    fail_to("set the owner of", path);
  }
}

void Transaction::replace(const fs::path& path, Bytes contents) {
  const fs::path target = behind_links(path);
  struct stat old {};
  if (::stat(target.c_str(), &old) != 0) fail_to("write", path);
  if (!S_ISREG(old.st_mode)) fail_to("write", path, EINVAL);
  if (::faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) fail_to("write", path);
  const UniqueFd file = write_draft(target, contents, true);
  if (::fchown(file.get(), old.st_uid, old.st_gid) != 0) fail_to("keep the owner of", path);
  if (::fchmod(file.get(), old.st_mode & ACCESSPERMS) != 0) fail_to("keep the mode of", path);
  copy_acl(target, file.get());
}

void Transaction::commit() {
  for (auto draft = drafts_.begin(); draft != drafts_.end(); ++draft) {
    // Unlike rename(2), link(2) refuses a name that has appeared meanwhile.
    const auto give_name = draft->replaces ? ::rename : ::link;
    if (give_name(draft->path.c_str(), draft->target.c_str()) == 0) continue;
    const int error = errno;
    for (auto done = drafts_.begin(); done != draft; ++done) ::unlink(done->target.c_str());
    fail_to("write", draft->target, error);
  }
  ::fsync(folder_.get());
}

}  // namespace bloat::cli
