#include "cli/status/live_view.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "cli/files.hpp"
#include "cli/interrupt.hpp"
#include "cli/status/rate_table.hpp"
#include "common/status/client.hpp"

namespace bloat::cli {
namespace {

struct Sample {
  std::chrono::steady_clock::time_point time;
  std::vector<Snapshot> daemons;
};

Result<Sample> take_sample(const std::optional<std::string>& interface) {
  const auto listeners = find_listeners();
  if (!listeners) return listeners.error();
  const auto chosen = choose_daemons(*listeners, interface);
  if (!chosen) return chosen.error();
  auto daemons = take_snapshots(*chosen);
  if (!daemons) return daemons.error();
  return Sample{std::chrono::steady_clock::now(), std::move(*daemons)};
}

/// Absent unless standard output is a terminal that can be redrawn.
std::optional<winsize> screen_size() {
  winsize size{};
  const char* type = std::getenv("TERM");
  if (::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_row == 0 || size.ws_col == 0 ||
      (type != nullptr && std::string_view(type) == "dumb")) {
    return std::nullopt;
  }
  return size;
}

std::vector<std::string> tables_of(const Sample& now, const Sample& before, std::size_t rows) {
  constexpr std::size_t rows_beside_peers = 5;
  const std::size_t max_peers =
      std::max(rows / now.daemons.size(), rows_beside_peers + 1) - rows_beside_peers;
  std::vector<std::string> lines;
  for (const Snapshot& daemon : now.daemons) {
    const auto old = std::ranges::find(before.daemons, daemon.process, &Snapshot::process);
    const auto table = rate_table(daemon, old != before.daemons.end() ? &*old : nullptr,
                                  now.time - before.time, max_peers);
    if (!lines.empty()) lines.emplace_back();
    lines.insert(lines.end(), table.begin(), table.end());
  }
  return lines;
}

/// Drawing over the old lines does not flicker, and leaves no mode of the terminal to put back.
void draw(const std::vector<std::string>& lines, const std::optional<winsize>& screen) {
  constexpr std::string_view go_home = "\033[H";
  constexpr std::string_view clear_line_end = "\033[K";
  constexpr std::string_view clear_below = "\033[J";
  std::string text;
  if (screen) {
    text = go_home;
    for (std::size_t row = 0; row < lines.size() && row + 1 < screen->ws_row; ++row) {
      text.append(lines[row], 0, screen->ws_col - 1U).append(clear_line_end).push_back('\n');
    }
    text += clear_below;
  } else {
    for (const std::string& line : lines) text += line + '\n';
    text += '\n';
  }
  print(text);
}

}  // namespace

void watch_daemons(const std::optional<std::string>& interface) {
  constexpr std::chrono::seconds period{1};
  constexpr int no_descriptor = -1;
  Result<Sample> now = must(take_sample(interface));
  Sample before;
  catch_interrupts();
  // What was on the screen goes into the scrollback.
  if (const auto screen = screen_size()) print(std::string(screen->ws_row, '\n'));
  while (!is_interrupted()) {
    const auto screen = screen_size();
    draw(now ? tables_of(*now, before, screen ? screen->ws_row : SIZE_MAX)
             : std::vector{now.error().cause},
         screen);
    before = now ? std::move(*now) : Sample{};
    await_readable(no_descriptor, period);
    now = take_sample(interface);
  }
}

}  // namespace bloat::cli
