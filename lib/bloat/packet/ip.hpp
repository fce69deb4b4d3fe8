// Where the fields of binary IP, TCP and UDP headers lie, and the rules that they share.
#pragma once

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/packet/protocol.hpp"
#include "bloat/simd/checksum.hpp"

namespace bloat {

namespace ipv4_field {
inline constexpr std::size_t tos = 1, total_length = 2, id = 4, flags = 6, ttl = 8, protocol = 9,
                             checksum = 10, source = 12, destination = 16;
}
namespace ipv6_field {
inline constexpr std::size_t payload_length = 4, next_header = 6, hop_limit = 7, source = 8,
                             destination = 24;
}
namespace tcp_field {
inline constexpr std::size_t sequence = 4, acknowledgement = 8, offset = 12, flags = 13,
                             window = 14, checksum = 16, urgent = 18;
}
namespace udp_field {
inline constexpr std::size_t length = 4, checksum = 6;
}

inline constexpr std::uint16_t ipv4_dont_fragment = 0x4000;
inline constexpr std::size_t max_ipv4_size = 65'535;

/// The first four bits of a packet; 0 if it is empty.
constexpr int ip_version(Bytes packet) { return packet.empty() ? 0 : packet[0] >> 4; }

/// What a 16-bit length field holds: as in Linux's BIG TCP, 0 for a size that does not fit.
constexpr std::uint16_t length_field(std::size_t size) { return size > max_ipv4_size ? 0 : size; }

/// In UDP a checksum of 0 means none, so its other form stands in for it.
constexpr std::uint16_t never_zero(std::uint16_t checksum) {
  return checksum == 0 ? 0xffff : checksum;
}

/// The sum of the pseudo-header for `size` octets of TCP or UDP, given that of the two addresses.
constexpr InternetChecksum pseudo_header_sum(InternetChecksum addresses, Protocol protocol,
                                             std::size_t size) {
  return addresses.add_word(static_cast<std::uint16_t>(protocol))
      .add_word(size >> 16)
      .add_word(size);
}

inline InternetChecksum pseudo_header_sum(const Ipv4Address& source, const Ipv4Address& destination,
                                          Protocol protocol, std::size_t size) {
  InternetChecksum addresses;
  for (const Bytes octets : {Bytes(source.octets), Bytes(destination.octets)}) {
    addresses.add_word(load<std::uint16_t>(octets, 0)).add_word(load<std::uint16_t>(octets, 2));
  }
  return pseudo_header_sum(addresses, protocol, size);
}

}  // namespace bloat
