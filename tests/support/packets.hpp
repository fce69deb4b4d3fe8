// Packets for tests, built without the library's own packet code.
#pragma once

#include "support/choices.hpp"

namespace bloat::test {

/// From 192.0.2.1 to 198.51.100.22, or from 2001:db8::1 to 2001:db8::2, with right checksums.
struct TcpSpec {
  bool ipv6 = false;
  std::uint16_t id = 1;
  std::uint16_t source_port = 40000;
  std::uint32_t sequence = 1000;
  std::uint8_t flags = 0x10;
  Buffer options = {1, 1, 8, 10, 0x2b, 0x0f, 0xd4, 0xe9, 0xa6, 0xd1, 0x3d, 0x51};
  Buffer payload = {};
};
Buffer tcp_packet(const TcpSpec& spec);
Buffer udp_packet(Bytes payload, bool with_checksum = true);
/// `options` must be a whole number of words.
Buffer ipv4_packet(std::uint8_t protocol, Bytes payload, Bytes options = {});
/// Behind an Ethernet header, with `tags` 802.1Q tags.
Buffer ethernet_frame(Bytes packet, std::size_t tags = 0);

/// Recomputes the checksums of a well-formed packet that a test has changed.
void fix_checksums(Buffer& packet);

/// Any IPv4 or IPv6 packet: mostly well-formed, with every kind of option, and sometimes damaged.
Buffer any_packet(Choices& choices);
/// Any Ethernet frame: mostly such a packet, with or without tags and padding.
Buffer any_frame(Choices& choices);

}  // namespace bloat::test
