// What daemons say to each other. A notice is an IP packet with no payload and the protocol "no
// next header", so it travels like any other, and a peer that knows only the RFC discards it.
#pragma once

#include <array>

#include "daemon/peers/headers.hpp"

namespace bloat::daemon {

struct Notice {
  /// In place of the time to live.
  enum class Kind : std::uint8_t {
    alive = 1,     ///< The sender is there, and `address`, if given, is behind it.
    question = 2,  ///< Likewise, and it would like to hear the same from us.
    offer = 3,     ///< It has a default route, and will take `address` if nobody else does.
  };

  Kind kind = Kind::alive;
  Layer layer = Layer::ip;  ///< Of the sender's device; in place of the id.
  IpAddress address = {};   ///< In place of the source.
};

using NoticeBuffer = std::array<std::uint8_t, ipv6_header_size>;
Bytes write_notice(const Notice& notice, NoticeBuffer& out);
std::optional<Notice> read_notice(const Headers& headers);

}  // namespace bloat::daemon
