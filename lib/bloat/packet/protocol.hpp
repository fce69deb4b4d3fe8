#pragma once

#include <cstddef>
#include <cstdint>

namespace bloat {

/// An IP protocol number. Any value may occur; these have a meaning here.
enum class Protocol : std::uint8_t {
  icmp = 1,
  ipip = 4,
  tcp = 6,
  udp = 17,
  ipv6 = 41,
  icmpv6 = 58,
  etherip = 97,
};

/// Likewise for Ethernet.
enum class EtherType : std::uint16_t {
  ipv4 = 0x0800,
  arp = 0x0806,
  vlan = 0x8100,
  ipv6 = 0x86dd,
  service_vlan = 0x88a8,
  bloat_compact = 0x88b5,
  bloat = 0xbeef,
};

// Without options, extension headers or tags.
inline constexpr std::size_t ethernet_header_size = 14;
inline constexpr std::size_t ipv4_header_size = 20;
inline constexpr std::size_t ipv6_header_size = 40;
inline constexpr std::size_t tcp_header_size = 20;
inline constexpr std::size_t udp_header_size = 8;

/// The bits of TCP's fourteenth octet.
namespace tcp_flag {
inline constexpr std::uint8_t fin = 0x01, syn = 0x02, rst = 0x04, psh = 0x08, ack = 0x10,
                              urg = 0x20, ece = 0x40, cwr = 0x80;
}

}  // namespace bloat
