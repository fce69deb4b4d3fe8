#include <fmt/core.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/doctor/setup.hpp"
#include "cli/files.hpp"
#include "cli/setup/invitation.hpp"

namespace bloat::cli {
namespace {

std::vector<RunningDaemon> running_daemons() {
  const Listeners listeners = must(find_listeners());
  if (const auto warning = listeners.warning()) warn(*warning);
  std::vector<RunningDaemon> daemons;
  daemons.reserve(listeners.daemons.size());
  for (const StatusListener& daemon : listeners.daemons) {
    daemons.push_back({daemon, must(take_snapshot(daemon))});
  }
  return daemons;
}

/// By its name if it is the packaged unit's, so that the advice speaks of that.
LabFile lab_at(const std::filesystem::path& path) {
  const bool is_named = path.parent_path() == service_folder && path.extension() == ".conf" &&
                        is_safe_name(path.stem().string());
  return LabFile(is_named ? path.stem() : path);
}

Setup setup_of_file(const LabFile& lab, const std::vector<RunningDaemon>& daemons) {
  Setup setup{.title = lab.operand_word(), .file = lab};
  for (const RunningDaemon& daemon : daemons) {
    if (daemon.status.runs_file(lab.path())) setup.daemon = daemon;
  }
  return setup;
}

Setup setup_of_daemon(const RunningDaemon& daemon) {
  if (daemon.status.config.empty()) return {.title = daemon.status.interface, .daemon = daemon};
  const LabFile lab = lab_at(daemon.status.config);
  return {.title = lab.operand_word(), .file = lab, .daemon = daemon};
}

Setup named_setup(const std::string& name, const std::vector<RunningDaemon>& daemons) {
  for (const RunningDaemon& daemon : daemons) {
    if (daemon.listener.socket.interface == name) return setup_of_daemon(daemon);
  }
  const LabFile lab(name);
  read_configuration(lab);  // A mistyped name is no set-up to report on.
  return setup_of_file(lab, daemons);
}

std::vector<Setup> all_setups(const std::vector<RunningDaemon>& daemons) {
  std::vector<Setup> setups;
  std::ranges::transform(daemons, std::back_inserter(setups), setup_of_daemon);
  for (const std::filesystem::path& path : configurations_in(service_folder)) {
    Setup setup = setup_of_file(lab_at(path), daemons);
    if (!setup.daemon) setups.push_back(std::move(setup));
  }
  if (setups.empty()) {
    throw Failure(fmt::format(
        "no bloatd is running, and {} has no lab; name a file, or begin with `bloat init` or "
        "`bloat join`",
        service_folder));
  }
  return setups;
}

/// Prints what it finds, and says whether all is well.
bool examine(Setup& setup) {
  Findings findings;
  check_files(setup, findings);
  // A daemon cannot start, or reload, until its files are mended.
  if (findings.empty()) check_daemon(setup, findings);
  check_host(setup, findings);
  const std::string peers = setup.daemon ? check_peers(setup, findings) : "";

  const auto problems = std::ranges::count_if(findings, &Finding::is_problem);
  std::string text =
      fmt::format("{}: {}.\n", setup.title,
                  problems > 0 ? counted(problems, "problem") : "all is well; " + peers);
  for (const Finding& finding : findings) {
    text += fmt::format("  {} {}\n", finding.is_problem ? "*" : "Note:", finding.what);
    for (const std::string& line : finding.advice) text += fmt::format("    {}\n", line);
  }
  print(text);
  return problems == 0;
}

Exit run_doctor(const Arguments& arguments) {
  const std::vector<RunningDaemon> daemons = running_daemons();
  std::vector<Setup> setups = arguments.operands.empty()
                                  ? all_setups(daemons)
                                  : std::vector{named_setup(arguments.operands[0], daemons)};
  bool is_well = true;
  for (Setup& setup : setups) is_well = examine(setup) && is_well;
  return is_well ? Exit::success : Exit::failure;
}

}  // namespace

const Command doctor_command{
    .name = "doctor",
    .summary = "Test a set-up, and say what is wrong and what to type",
    .synopsis = "[LAB | INTERFACE]",
    .details =
        "Without a name, it tests every running daemon and every lab in /etc/bloat. It\n"
        "pings peers and changes nothing. The exit status is 1 if it finds a problem.\n",
    .examples =
        "  bloat doctor\n"
        "  bloat doctor ./lab.conf\n",
    .max_operands = 1,
    .run = run_doctor,
};

}  // namespace bloat::cli
