// Getting a daemon to run what a set-up command has written.
#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>

#include "cli/command.hpp"
#include "cli/setup/lab_file.hpp"
#include "cli/status/snapshot.hpp"

namespace bloat::cli {

/// Prints a line on standard error, where a set-up command says all but the invitation.
void tell(std::string_view line);

/// The lab's unit, if the lab has a name and systemd runs this host.
std::optional<std::string> managed_unit(const LabFile& lab);
bool is_unit_active(const std::string& unit);
/// The user as which the packaged unit runs, if this host has it.
std::optional<uid_t> service_user();

/// What to type to start the daemon.
std::string start_command(const LabFile& lab);

/// Makes the packaged unit's folder if `lab` belongs there. Throws Failure.
void prepare_folder(const LabFile& lab);

/// The user as which a daemon runs this file now, unless that is root.
std::optional<uid_t> user_of_daemon(const LabFile& lab);

/// Who must own a new key, since the daemon reads it after giving up root. `user` is the file's
/// setting of that name.
std::optional<uid_t> key_owner(const LabFile& lab, const std::string& user = {});

/// Starts the service now and at each boot, or else prints the command that runs the file.
Exit start_daemon(const LabFile& lab);

enum class IfStopped : std::uint8_t { start, leave };

/// Has the daemon that runs the file read it again, and waits until its status `shows_change`.
/// Where no such daemon is found, it prints what to type.
Exit reload_daemon(const LabFile& lab, IfStopped if_stopped,
                   const std::function<bool(const Snapshot&)>& shows_change);

}  // namespace bloat::cli
