// Finding the daemons of this network namespace among all that call themselves one.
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

struct Census {
  std::vector<StatusListener> daemons;  ///< In the order of their interfaces.
  std::vector<StatusListener> impostors;

  /// One line about the impostors, if there are any.
  [[nodiscard]] std::optional<std::string> warning() const;
};

/// Sends nothing, and waits for no impostor.
Result<Census> take_census();

/// The daemon of `interface`, or else all of them. An Error if that leaves none.
Result<std::vector<StatusListener>> choose_daemons(const Census& census,
                                                   const std::optional<std::string>& interface);

}  // namespace bloat
