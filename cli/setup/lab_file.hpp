// The configuration file that a set-up command's first operand names.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "common/config/section.hpp"
#include "common/config/settings.hpp"

namespace bloat::cli {

/// Where the packaged unit looks.
inline constexpr std::string_view service_folder = "/etc/bloat";

class LabFile {
 public:
  /// A word with a slash, or that ends in .conf, is a path. Any other is a name in service_folder.
  /// Throws UsageError.
  explicit LabFile(const std::string& operand);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path folder() const;
  /// The name of its systemd unit, if it was given by name.
  [[nodiscard]] std::optional<std::string> unit() const;
  [[nodiscard]] bool is_in_service_folder() const;

  /// The name of a key file beside it: lab.key, or for one of a hub's sites lab.east.key.
  [[nodiscard]] std::string key_name(std::string_view site = {}) const;
  /// Where the daemon finds a key-file that this file names.
  [[nodiscard]] std::filesystem::path key_path(const std::string& name) const;

  /// The operand and the path, as words for a command that we suggest.
  [[nodiscard]] std::string operand_word() const;
  [[nodiscard]] std::string path_word() const;

 private:
  std::string name_;  // Empty for a path.
  std::filesystem::path path_;
};

/// `text` as one word for a shell, and safe for a terminal.
std::string shell_word(std::string_view text);

/// The regular files called *.conf, in order. None if the folder cannot be read.
std::vector<std::filesystem::path> configurations_in(const std::filesystem::path& folder);

/// The file's octets. Throws Failure.
Buffer read_configuration(const LabFile& lab);

/// Throws Failure, with the line.
ConfigFile parse_configuration(const LabFile& lab, Bytes contents);

bool has_udp_carrier(const ConfigFile& config);

/// The settings of a udp configuration, checked as bloatd checks them. No key file is read, and
/// each key is a stand-in. Throws Failure.
Settings interpret_without_keys(const LabFile& lab, const ConfigFile& config);

/// All prefixes of a list, such as `address`. Throws Failure.
std::vector<Prefix> prefixes_in(const LabFile& lab, const Section& section, std::string_view key);

}  // namespace bloat::cli
