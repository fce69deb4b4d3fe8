#pragma once

#include "bloat/hessian/message.hpp"
#include "bloat/hessian/writer.hpp"

namespace bloat::hessian {

/// Writes calls, replies and faults in Hessian 2.0. A call states the number of its arguments
/// first, so each message is held in memory until it is whole.
class MessageWriter {
 public:
  MessageWriter(Output& out, const Limits& limits) : out_(out), limits_(limits) {}

  /// The writer for the current message's values, and the Output that it writes to.
  Writer& values() { return *writer_; }
  Output& body() { return body_; }

  /// Fails the Output if the message so far has failed, or if `size` is above the limit.
  void check(std::size_t size);
  /// Writes the message around its values, and starts the next one.
  void finish(const Message& message);

 private:
  Output& out_;
  Limits limits_;
  Output body_;
  std::optional<Writer> writer_{body_};
};

}  // namespace bloat::hessian
