#include <array>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/setup/lab_file.hpp"
#include "cli/status/live_view.hpp"
#include "cli/status/snapshot.hpp"
#include "common/status/client.hpp"

namespace bloat::cli {
namespace {

constexpr auto status_options = std::to_array<Option>({
    {.name = "json", .help = "print one JSON object a line, one for each daemon"},
    {.name = "prometheus", .help = "print metrics in Prometheus's text format"},
    {.name = "stations", .help = "list the Ethernet stations behind each peer"},
    {.name = "watch", .help = "show each peer's rates, path, loss and drops every second"},
});

void refuse_mixed_forms(const Arguments& arguments) {
  for (const std::string alone : {"prometheus", "watch"}) {
    for (const Option& other : status_options) {
      if (other.name == alone || !arguments.has(alone) || !arguments.has(other.name)) continue;
      throw UsageError("give --" + std::string(other.name) + " or --" + alone + ", not both");
    }
  }
}

/// The interface that the operand names, itself or as the lab whose daemon has it.
std::optional<std::string> chosen_interface(const Arguments& arguments,
                                            const Listeners& listeners) {
  if (arguments.operands.empty()) return std::nullopt;
  const std::string& operand = arguments.operands.front();
  if (choose_daemons(listeners, operand)) return operand;
  try {
    const auto daemon = daemon_running(LabFile(operand).path());
    return daemon ? daemon->listener.socket.interface : operand;
  } catch (const UsageError&) {
    return operand;  // No lab can have this name.
  }
}

std::string_view chosen_page(const Arguments& arguments) {
  const bool json = arguments.has("json");
  if (arguments.has("prometheus")) return metrics_path;
  if (arguments.has("stations")) return json ? stations_json_path : stations_path;
  return json ? json_path : text_path;
}

Exit show_status(const Arguments& arguments) {
  refuse_mixed_forms(arguments);
  const Listeners listeners = must(find_listeners());
  if (const auto warning = listeners.warning()) warn(*warning);
  const std::optional<std::string> interface = chosen_interface(arguments, listeners);
  if (arguments.has("watch")) {
    watch_daemons(interface);
    return Exit::success;
  }

  const auto pages =
      must(printable_pages(must(choose_daemons(listeners, interface)), chosen_page(arguments)));
  if (arguments.has("prometheus")) {
    print(merge_metrics(pages));
    return Exit::success;
  }
  for (const std::string& page : pages) {
    if (!arguments.has("json") && &page != &pages.front()) print("\n");
    print(page);
  }
  return Exit::success;
}

}  // namespace

const Command status_command{
    .name = "status",
    .summary = "Show what running daemons are doing",
    .synopsis = "[INTERFACE | LAB] [--json] [--stations | --watch | --prometheus]",
    .details =
        "Without a name, it shows every bloatd of this network namespace. A daemon\n"
        "answers only root and its own user.\n",
    .options = status_options,
    .examples =
        "  bloat status\n"
        "  bloat status lab --watch\n"
        "  bloat status bloat0 --json | jq .drops\n",
    .max_operands = 1,
    .run = show_status,
};

}  // namespace bloat::cli
