// Ctrl-C for commands that must complete their output before they end.
#pragma once

#include <chrono>
#include <optional>

namespace bloat::cli {

/// From now on the first SIGINT, SIGTERM or SIGHUP is only noted. A second one ends the program.
void catch_interrupts();
bool is_interrupted();

bool is_readable(int descriptor);
/// Waits until `descriptor` is readable, the timeout passes or an interrupt arrives.
void await_readable(int descriptor, std::optional<std::chrono::milliseconds> timeout = {});

}  // namespace bloat::cli
