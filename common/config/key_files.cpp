#include "common/config/key_files.hpp"

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <cerrno>
#include <tuple>

#include "bloat/base/text.hpp"
#include "common/text/errno.hpp"

namespace bloat {
namespace {

constexpr std::size_t max_key_file_size = 4096;

bool is_open_to_others(const struct stat& file) {
  return !S_ISDIR(file.st_mode) && (file.st_mode & (S_IRWXG | S_IRWXO)) != 0;
}

bool is_same_version(const struct stat& a, const struct stat& b) {
  const auto identity = [](const struct stat& file) {
    return std::tie(file.st_dev, file.st_ino, file.st_ctim.tv_sec, file.st_ctim.tv_nsec);
  };
  return identity(a) == identity(b);
}

std::string our_user_name() {
  const passwd* user = ::getpwuid(::geteuid());
  return user != nullptr ? user->pw_name : std::to_string(::geteuid());
}

Result<Key> key_in(const SmallFile& file, const std::string& name) {
  if (is_open_to_others(file.status)) {
    return Error{fmt::format("others can read or change {0} (mode {1:04o}); run: chmod 600 {0}",
                             name, file.status.st_mode & ALLPERMS)};
  }
  if (file.error == EACCES) {
    return Error{
        fmt::format("cannot read {0} as user {1}; run: chown {1} {0}", name, our_user_name())};
  }
  if (file.error != 0) {
    return Error{fmt::format("cannot read {}: {} (make a key with `bloat genkey`)", name,
                             to_string(Errno{file.error}))};
  }
  auto key = parse_key_file(file.contents);
  if (!key) return Error{fmt::format("{} is not a key: {}", name, key.error().cause)};
  return key;
}

}  // namespace

Result<Key> KeyFiles::read(const std::string& path) {
  return take(path, read_small_file(path, max_key_file_size));
}

Result<Key> KeyFiles::check(const std::string& path) {
  if (const auto known = known_.find(path); known != known_.end()) return known->second.key;
  SmallFile file = read_small_file(path, max_key_file_size);
  if (file.error == EACCES && !is_open_to_others(file.status)) {
    unchecked_.push_back(path);
    const auto stand_in = generate_key_file();
    if (!stand_in) return stand_in.error();
    file = {.contents = Buffer(stand_in->begin(), stand_in->end())};
  }
  return take(path, file);
}

Result<Key> KeyFiles::take(const std::string& path, const SmallFile& file) {
  const auto known = known_.find(path);
  if (file.error == EACCES && known != known_.end() &&
      is_same_version(known->second.status, file.status)) {
    return known->second.key;
  }
  // A key that was pasted in place of its file's name must not reach the log.
  if (file.error != 0 && parse_key_file(as_octets(path.substr(path.rfind('/') + 1)))) {
    return Error{"this is a key; put it in a file, and give that file's name"};
  }
  auto key = key_in(file, printable(path, 200));
  if (key) known_.insert_or_assign(path, Known{file.status, *key});
  return key;
}

}  // namespace bloat
