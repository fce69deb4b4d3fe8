// Changing a configuration and its key together, or not at all. Everything throws Failure.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <filesystem>
#include <optional>
#include <vector>

#include "bloat/base/bytes.hpp"
#include "bloat/base/unique_fd.hpp"

namespace bloat::cli {

/// A configuration holds no secret, and the daemon's user must be able to read it.
inline constexpr mode_t configuration_mode = 0644;
inline constexpr mode_t key_mode = 0600;

/// Throws if anything has this name, be it only a dangling link.
void refuse_existing(const std::filesystem::path& path);

/// Holds a lock on the configuration's folder, so that two commands take turns. Files are written
/// as drafts, and get their names at commit(). Signals wait meanwhile, so that Ctrl-C leaves no
/// draft behind.
class Transaction {
 public:
  explicit Transaction(const std::filesystem::path& configuration);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction();

  /// A new file. Root can give it another `owner`.
  void create(const std::filesystem::path& path, Bytes contents, mode_t mode,
              std::optional<uid_t> owner = {});
  /// New contents for a file, which keeps its owner, mode and ACL. A link to it stays a link. It
  /// must be the last change, since it cannot be undone.
  void replace(const std::filesystem::path& path, Bytes contents);

  void commit();

 private:
  struct Draft {
    std::filesystem::path path;
    std::filesystem::path target;
    bool replaces = false;
  };

  UniqueFd write_draft(const std::filesystem::path& target, Bytes contents, bool replaces);

  UniqueFd folder_;
  sigset_t signals_before_{};
  std::vector<Draft> drafts_;
};

}  // namespace bloat::cli
