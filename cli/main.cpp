#include <fmt/core.h>

#include <csignal>

#include "bloat/base/text.hpp"
#include "bloat/base/version.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"

namespace bloat::cli {
namespace {

std::string overview() {
  std::string text =
      "Usage: bloat COMMAND [ARGUMENTS]\n\n"
      "Shows packets as XML (RFC 3252), JSON and mail, and sets up tunnels.\n\nCommands:\n";
  for (const Command* command : all_commands()) {
    text += fmt::format("  {:<9}{}\n", command->name, command->summary);
  }
  return text + R"(
Options:
  -h [ --help ]  show this help; after a command, show that command's help
  --version      show the version

A file called - is standard input or output. The exit status is 0 for success,
1 for bad input and 2 for wrong usage.

Examples:
  bloat trace -i eth0 tcp port 22
  bloat encode capture.pcap -o capture.xml
  bloat decode capture.xml -o capture.pcap
  bloat init lab --endpoint 192.0.2.1 --address 198.51.100.1/24
)";
}

Exit show(std::string_view text) {
  print(text);
  return Exit::success;
}

Exit show_version() { return show(fmt::format("bloat {}\n", version())); }

const Command& find_command(std::string_view name) {
  std::string names;
  for (const Command* command : all_commands()) {
    if (command->name == name) return *command;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", command->name);
  }
  throw UsageError(fmt::format("'{}' is not one of the commands: {}", printable(name), names));
}

/// Adds the command's name to `invocation` once it is known.
Exit dispatch(const std::vector<std::string>& words, std::string& invocation) {
  if (words.empty()) {
    std::fputs(overview().c_str(), stderr);
    return Exit::wrong_usage;
  }
  if (words[0] == "--version") return show_version();
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return show(words.size() > 1 ? help_text(find_command(words[1])) : overview());
  }
  const Command& command = find_command(words[0]);
  invocation += " " + words[0];
  const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
  if (arguments.has("help")) return show(help_text(command));
  if (arguments.has("version")) return show_version();
  return command.run(arguments);
}

Exit run_program(const std::vector<std::string>& words) {
  std::string invocation = "bloat";
  try {
    return dispatch(words, invocation);
  } catch (const UsageError& error) {
    warn(fmt::format("{} (see '{} --help')", error.what(), invocation));
    return Exit::wrong_usage;
  } catch (const std::bad_alloc&) {
    warn("out of memory");
  } catch (const std::exception& error) {
    warn(error.what());
  }
  return Exit::failure;
}

}  // namespace
}  // namespace bloat::cli

int main(int argc, char** argv) {
  // A closed pipe ends the program in silence, even under a parent that ignores the signal.
  std::signal(SIGPIPE, SIG_DFL);
  // A file size limit is then reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(bloat::cli::run_program({argv + 1, argv + argc}));
}
