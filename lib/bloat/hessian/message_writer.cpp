#include "bloat/hessian/message_writer.hpp"

#include <fmt/core.h>

namespace bloat::hessian {

void MessageWriter::check(std::size_t size) {
  const std::size_t limit = 2 * limits_.value_size;
  if (!body_.ok()) return out_.fail(body_.flush().error());
  if (size > limit) {
    out_.fail({fmt::format("a message is longer than the limit of {} octets", limit)});
  }
}

void MessageWriter::finish(const Message& message) {
  check(body_.octets().size());
  out_.append(version2_header);
  out_.put(static_cast<std::uint8_t>(message.type));
  if (message.type == MessageType::call) {
    Writer head(out_);
    head.string(message.method);
    head.int32(static_cast<std::int32_t>(message.values));
  }
  out_.append(body_.octets());
  body_.clear();
  writer_.emplace(body_);
}

}  // namespace bloat::hessian
