// A whole datagram in the vocabulary's terms, and the way between that and a binary packet.
#pragma once

#include "bloat/base/bytes.hpp"
#include "bloat/vocabulary/transport.hpp"

namespace bloat::vocabulary {

inline constexpr auto payload_name = "payload"_name;

enum class Transport : std::uint8_t { none, tcp, udp };

/// The element that a header's protocol asks for in its payload. A fragment holds only a piece.
inline Transport transport_named(const IpHeader& ip) {
  if (ip.is_fragment()) return Transport::none;
  if (ip.protocol == Protocol::tcp) return Transport::tcp;
  return ip.protocol == Protocol::udp ? Transport::udp : Transport::none;
}

/// The same, except that an empty payload, as in the RFC's example, holds no element.
inline Transport transport_in(const IpHeader& ip, Bytes payload) {
  return payload.empty() ? Transport::none : transport_named(ip);
}

/// A Datagram is large, so the packet path keeps one and reuses it.
struct Datagram {
  IpHeader ip;
  Transport transport = Transport::none;  ///< Says whether `tcp` or `udp` is valid.
  TcpHeader tcp;
  UdpHeader udp;
  Bytes payload;  ///< What follows the innermost header, in binary.
};

/// Fills in all but the lengths and checksums of the text; `out.payload` points into `packet`.
/// False if the packet is not well-formed IPv4, or if assemble() would not give it back exactly.
/// As in captures of offloaded segments, the lengths of a packet above 65,535 octets must be 0.
[[nodiscard]] bool describe_ipv4(Bytes packet, Datagram& out);

/// The same for an Ethernet II frame that holds such a packet.
[[nodiscard]] bool describe_ethernet(Bytes frame, Datagram& out);

/// The most that assemble() adds to a payload.
inline constexpr std::size_t max_binary_overhead = 256;

/// Writes the binary packet, in its Ethernet frame if the datagram has one, and returns the part of
/// `space` that it took. `space` grows as needed and never shrinks.
Bytes assemble(const Datagram& datagram, Buffer& space);

}  // namespace bloat::vocabulary
