#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/config/key.hpp"
#include "common/config/small_file.hpp"

namespace bloat {

/// Reads key files, and refuses those that anybody but their owner can read.
class KeyFiles {
 public:
  /// A file that has not changed is not needed again, so a daemon that has given up root can reload
  /// with keys that only root may read.
  Result<Key> read(const std::string& path);

  /// For a check without privileges. A file that we may not read is reported, and stands for a key
  /// that no other file holds.
  Result<Key> check(const std::string& path);

  /// The files for which check() has given a stand-in.
  [[nodiscard]] const std::vector<std::string>& unchecked() const { return unchecked_; }

 private:
  std::vector<std::string> unchecked_;
  struct Known {
    struct stat status;
    Key key;
  };

  Result<Key> take(const std::string& path, const SmallFile& file);

  std::map<std::string, Known> known_;
};

}  // namespace bloat
