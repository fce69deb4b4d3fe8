// Finds the status sockets of this network namespace, and tells daemons from impostors.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "common/status/status_socket.hpp"

namespace bloat {

struct StatusListener {
  StatusSocket socket;
  ucred process{};  ///< As it was when it began to listen.
};

struct Listeners {
  std::vector<StatusListener> daemons;  ///< In the order of their interfaces.
  std::vector<StatusListener> impostors;

  /// One line about the impostors, if there are any.
  [[nodiscard]] std::optional<std::string> warning() const;
};

/// Connects to each socket only to learn its owner, so that no impostor can delay it for long.
Result<Listeners> find_listeners();

/// The daemon of `interface`, or else all of them. An Error if that leaves none.
Result<std::vector<StatusListener>> choose_daemons(const Listeners& listeners,
                                                   const std::optional<std::string>& interface);

}  // namespace bloat
