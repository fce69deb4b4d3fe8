// The messages of Hessian's RPC protocol, which wrap values.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace bloat::hessian {

enum class Version : std::uint8_t { v1, v2 };

/// A call holds its arguments, a reply one value, and a fault one map. Each is its own bytecode.
enum class MessageType : std::uint8_t { call = 'C', reply = 'R', fault = 'F' };

constexpr std::string_view name_of(MessageType type) {
  if (type == MessageType::call) return "call";
  return type == MessageType::reply ? "reply" : "fault";
}

struct Message {
  Version version = Version::v2;
  MessageType type = MessageType::call;
  std::string method = {};  ///< Only a call has one.
  std::size_t values = 0;   ///< How many have begun so far.
};

/// What stands before the MessageType in Hessian 2.0.
inline constexpr std::string_view version2_header{"H\2\0", 3};

}  // namespace bloat::hessian
