// What stands before the network packet in a captured frame.
#pragma once

#include <optional>

#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/ip.hpp"

namespace bloat::trace {

/// A number from tcpdump.org's list of link types. Any value may occur.
enum class LinkType : std::uint16_t {
  null = 0,  ///< BSD loopback: an address family in the capturing machine's byte order.
  ethernet = 1,
  old_raw = 12,  ///< What some programs write for raw.
  openbsd_raw = 14,
  raw = 101,
  loop = 108,       ///< Like null, in network order.
  linux_sll = 113,  ///< `tcpdump -i any`.
  ipv4 = 228,
  ipv6 = 229,
  linux_sll2 = 276,
};

/// In Linux's cooked captures, the type of any frame that has an LLC header.
inline constexpr EtherType linux_llc_type{4};

enum class Direction : std::uint8_t { unknown, in, out };

struct LinkFrame {
  Bytes header;  ///< With any VLAN tags and SNAP header.
  EtherType type{};
  Bytes payload;  ///< To the end of the frame, padding included.
  /// The part of `header` that is the same in all frames from one sender to one receiver.
  Bytes addresses;
  std::optional<std::size_t> length_at;  ///< Of an 802.3 length field that counts a SNAP header.
  /// Zero where the link does not say.
  MacAddress source;
  MacAddress destination;
  Direction direction = Direction::unknown;

  [[nodiscard]] bool is_ip() const { return bloat::is_ip(type); }
};

/// Nothing for an unknown link type, or a frame that ends inside its header.
std::optional<LinkFrame> parse_link(LinkType link_type, Bytes frame);

/// Nothing unless the frame holds a whole IP header. `missing` octets were cut off its end.
std::optional<IpView> view_ip(const LinkFrame& link, std::size_t missing = 0);

/// Makes `out` a frame from and to the stations of `like` that holds another payload. False if the
/// link type cannot carry `type`.
bool make_frame(LinkType link_type, const LinkFrame& like, EtherType type, Bytes payload,
                Buffer& out);

}  // namespace bloat::trace
