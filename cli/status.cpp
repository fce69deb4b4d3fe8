#include <array>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "common/status/client.hpp"
#include "common/status/status_socket.hpp"

namespace bloat::cli {
namespace {

constexpr auto status_options = std::to_array<Option>({
    {.name = "json", .help = "print one JSON object a line, one for each daemon"},
    {.name = "prometheus", .help = "print metrics in Prometheus's text format"},
});

Exit show_status(const Arguments& arguments) {
  const bool json = arguments.has("json");
  const bool metrics = arguments.has("prometheus");
  if (json && metrics) throw UsageError("give --json or --prometheus, not both");
  std::optional<std::string> interface;
  if (!arguments.operands.empty()) interface = arguments.operands.front();

  if (metrics) {
    print(merge_metrics(must(ask_daemons(interface, metrics_path))));
    return Exit::success;
  }
  const auto pages = must(ask_daemons(interface, json ? json_path : text_path));
  for (const std::string& page : pages) {
    if (!json && &page != &pages.front()) print("\n");
    print(page);
  }
  return Exit::success;
}

}  // namespace

const Command status_command{
    .name = "status",
    .summary = "Show what running daemons are doing",
    .synopsis = "[INTERFACE] [--json | --prometheus]",
    .details =
        "Without INTERFACE, it shows every bloatd of this network namespace. A daemon\n"
        "answers only root and its own user.\n",
    .options = status_options,
    .examples =
        "  bloat status\n"
        "  bloat status bloat0 --json | jq .drops\n",
    .max_operands = 1,
    .run = show_status,
};

}  // namespace bloat::cli
