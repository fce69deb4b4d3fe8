// What the doctor examines, and what it finds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/setup/lab_file.hpp"
#include "cli/status/snapshot.hpp"

namespace bloat::cli {

/// A configuration, the daemon that runs it, or both.
struct Setup {
  std::string title;
  std::optional<LabFile> file;
  ConfigFile config;  ///< Empty if there is no file, or it cannot be read.
  std::optional<RunningDaemon> daemon;

  /// The section of the peer with this name. For the only peer of a file, the general one.
  [[nodiscard]] const Section* section_of(std::string_view peer) const;
  /// Where the configuration is, for use in a sentence.
  [[nodiscard]] std::string where() const;
  /// What to type so that the daemon reads its file again, or starts anew.
  [[nodiscard]] std::string reload_command() const;
  [[nodiscard]] std::string restart_advice() const;
};

struct Finding {
  std::string what;
  std::vector<std::string> advice;  ///< A line each.
  bool is_problem = true;           ///< Otherwise it is only worth knowing.
};

using Findings = std::vector<Finding>;

/// The prefixes of a list, without what is none: check_files() reports that.
std::vector<Prefix> listed_in(const Section& section, std::string_view key);

/// Reads the file into `setup.config`, and checks it and its keys as the daemon would.
void check_files(Setup& setup, Findings& findings);
/// That a daemon runs, and with the file's peers.
void check_daemon(const Setup& setup, Findings& findings);
/// Forwarding, and networks that clash.
void check_host(const Setup& setup, Findings& findings);
/// Tries the running daemon's peers. Returns a few words on those that answer.
std::string check_peers(const Setup& setup, Findings& findings);

}  // namespace bloat::cli
