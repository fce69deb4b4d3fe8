#pragma once

#include <memory>

#include "bloat/base/result.hpp"
#include "daemon/control/status.hpp"

namespace bloat::daemon {

/// Answers `bloat status` and serves --metrics, on threads of its own that sleep while nobody asks.
/// All that the packet thread does is to call publish() when request_descriptor() is readable.
class ControlServer {
 public:
  /// Binds the sockets and starts no thread, so that it can come before drop_privileges().
  static Result<ControlServer> open(const FixedSettings& settings);

  ControlServer(ControlServer&& other) noexcept;
  ControlServer& operator=(ControlServer&& other) noexcept;
  ~ControlServer();

  /// Starts the threads, which take no signals.
  Result<void> start();

  [[nodiscard]] int request_descriptor() const;
  /// Never waits for a client.
  void publish(Status status);

 private:
  struct State;
  explicit ControlServer(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace bloat::daemon
