// The subcommands. Each is defined in the file of its name.
#pragma once

#include <vector>

#include "cli/command.hpp"

namespace bloat::cli {

extern const Command convert_command;
extern const Command genkey_command;
extern const Command status_command;

/// In the order of `bloat --help`.
inline std::vector<const Command*> all_commands() {
  return {
      &convert_command,
      &status_command,
      &genkey_command,
  };
}

}  // namespace bloat::cli
