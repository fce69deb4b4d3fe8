// The rules for the checksums of TCP, UDP and ICMPv6.
#pragma once

#include "bloat/base/address.hpp"
#include "bloat/base/cursor.hpp"
#include "bloat/packet/protocol.hpp"
#include "bloat/simd/checksum.hpp"

namespace bloat {

/// The sum of the pseudo-header for a segment of `size` octets, given that of the two addresses.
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

/// What a header of `protocol` holds for a `computed` checksum. In UDP 0 means that there is no
/// checksum, so 65535, which verifies just as well, takes its place.
constexpr std::uint16_t checksum_field(Protocol protocol, std::uint16_t computed) {
  return protocol == Protocol::udp && computed == 0 ? 0xffff : computed;
}

/// Whether computing a checksum again would give `field`. `sum` has seen all that the checksum
/// covers, `field` included. Both 0 and 65535 can verify, but computing gives only one of them.
constexpr bool is_as_computed(std::uint16_t field, const InternetChecksum& sum,
                              Protocol protocol = {}) {
  return sum.value() == 0 && field != (protocol == Protocol::udp ? 0 : 0xffff);
}

}  // namespace bloat
