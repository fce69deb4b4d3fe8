// The subcommands. Each is defined in the file of its name.
#pragma once

#include <vector>

#include "cli/command.hpp"

namespace bloat::cli {

extern const Command convert_command;
extern const Command check_command;
extern const Command decode_command;
extern const Command doctor_command;
extern const Command encode_command;
extern const Command genkey_command;
extern const Command init_command;
extern const Command invite_command;
extern const Command join_command;
extern const Command revoke_command;
extern const Command status_command;
extern const Command trace_command;

/// In the order of `bloat --help`.
inline std::vector<const Command*> all_commands() {
  return {
      &trace_command,   &encode_command, &decode_command, &check_command,
      &convert_command, &init_command,   &invite_command, &join_command,
      &revoke_command,  &status_command, &doctor_command, &genkey_command,
  };
}

}  // namespace bloat::cli
