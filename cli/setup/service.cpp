#include "cli/setup/service.hpp"

#include <fmt/core.h>
#include <pwd.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "bloat/base/decimal.hpp"
#include "common/status/identity.hpp"
#include "common/text/errno.hpp"

namespace bloat::cli {
namespace {

/// Whether it succeeded. What it prints goes to standard error.
bool run_systemctl(std::vector<std::string> words) {
  words.insert(words.begin(), {"systemctl", "--quiet"});
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
  pid_t child = 0;
  const int error = ::posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  return error == 0 && ::waitpid(child, &status, 0) == child && status == 0;
}

std::optional<uid_t> user_called(const std::string& name) {
  if (const passwd* user = ::getpwnam(name.c_str())) return user->pw_uid;
  const auto number = parse_decimal(name);
  return number ? std::optional(static_cast<uid_t>(*number)) : std::nullopt;
}

Exit report_unit(bool succeeded, std::string_view verb, const std::string& unit) {
  if (succeeded) {
    tell(fmt::format("The service {} has been {}ed.", unit, verb));
    return Exit::success;
  }
  warn(fmt::format("the files are written, but {0} did not {1}; see why with: journalctl -eu {0}",
                   unit, verb));
  return Exit::failure;
}

bool await_change(const StatusListener& daemon,
                  const std::function<bool(const Snapshot&)>& shows_change) {
  constexpr std::chrono::seconds timeout{5};
  const auto deadline = std::chrono::steady_clock::now() + timeout;
  while (true) {
    const auto status = take_snapshot(daemon);
    if (status && shows_change(*status)) return true;
    if (!status || std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

}  // namespace

void tell(std::string_view line) { std::fputs(fmt::format("{}\n", line).c_str(), stderr); }

std::optional<std::string> managed_unit(const LabFile& lab) {
  std::error_code missing;  // This is how sd_booted(3) tells.
  return std::filesystem::is_directory("/run/systemd/system", missing) ? lab.unit() : std::nullopt;
}

bool is_unit_active(const std::string& unit) { return run_systemctl({"is-active", unit}); }

std::optional<uid_t> service_user() { return user_called("bloat"); }

std::string start_command(const LabFile& lab) {
  if (const auto unit = managed_unit(lab)) return "systemctl enable --now " + *unit;
  return "bloatd --config " + lab.path_word();
}

void prepare_folder(const LabFile& lab) {
  constexpr mode_t mode = 0755;  // Whatever the umask is, the unit's user must get in.
  const std::string folder = lab.folder();
  if (!lab.unit() || std::filesystem::is_directory(folder)) return;
  if ((::mkdir(folder.c_str(), mode) != 0 && errno != EEXIST) ||
      ::chmod(folder.c_str(), mode) != 0) {
    throw Failure(fmt::format("cannot make {}: {}; try sudo, or name a file such as ./lab.conf",
                              folder, to_string(Errno{errno})));
  }
}

std::optional<uid_t> user_of_daemon(const LabFile& lab) {
  const auto daemon = daemon_running(lab.path());
  const auto user = daemon ? user_of_process(daemon->status.process) : std::nullopt;
  return user.value_or(0) != 0 ? user : std::nullopt;
}

std::optional<uid_t> key_owner(const LabFile& lab, const std::string& user) {
  if (const auto named = user_called(user)) return named;
  if (lab.is_in_service_folder()) return service_user();
  struct stat file {};
  return ::stat(lab.path().c_str(), &file) == 0 ? std::optional(file.st_uid) : std::nullopt;
}

Exit start_daemon(const LabFile& lab) {
  const auto unit = managed_unit(lab);
  if (!unit) {
    tell("Start it, as root, with: " + start_command(lab));
    return Exit::success;
  }
  // A daemon may still run from an earlier file of this name.
  return report_unit(run_systemctl({"enable", *unit}) && run_systemctl({"restart", *unit}), "start",
                     *unit);
}

Exit reload_daemon(const LabFile& lab, IfStopped if_stopped,
                   const std::function<bool(const Snapshot&)>& shows_change) {
  const auto unit = managed_unit(lab);
  const auto daemon = daemon_running(lab.path());
  if (unit && is_unit_active(*unit)) {
    const bool reloaded = run_systemctl({"reload", *unit}) &&
                          (!daemon || await_change(daemon->listener, shows_change));
    return report_unit(reloaded, "reload", *unit);
  }
  if (daemon) {
    const pid_t process = daemon->status.process;
    if (process > 0 && ::kill(process, SIGHUP) == 0 &&
        await_change(daemon->listener, shows_change)) {
      tell(fmt::format("Reloaded the running hub with: kill -HUP {}", process));
      return Exit::success;
    }
    warn(
        fmt::format("the files are written, but the running hub has not taken the change; its log "
                    "says why. Mend that, and run: kill -HUP {}",
                    process));
    return Exit::failure;
  }
  if (unit && if_stopped == IfStopped::start) {
    return report_unit(run_systemctl({"start", *unit}), "start", *unit);
  }
  if (!unit) {
    tell("If the hub is running, it takes the change only after: kill -HUP PID-OF-BLOATD");
  }
  tell("If the hub is not running, start it, as root, with: " + start_command(lab));
  return Exit::success;
}

}  // namespace bloat::cli
