#pragma once

#include <cstddef>
#include <cstdint>

namespace bloat {

/// An IP protocol number. Any value may occur; these have a meaning here.
enum class Protocol : std::uint8_t {
  hop_by_hop = 0,
  icmp = 1,
  igmp = 2,
  ipip = 4,
  tcp = 6,
  udp = 17,
  ipv6 = 41,
  routing = 43,
  fragment = 44,
  gre = 47,
  esp = 50,
  authentication = 51,
  icmpv6 = 58,
  no_next_header = 59,
  destination_options = 60,
  eigrp = 88,
  ospf = 89,
  etherip = 97,
  pim = 103,
  vrrp = 112,
  sctp = 132,
  mpls = 137,
  ethernet = 143,
};

constexpr bool is_ipv6_extension(Protocol protocol) {
  return protocol == Protocol::hop_by_hop || protocol == Protocol::routing ||
         protocol == Protocol::fragment || protocol == Protocol::destination_options;
}

/// An EtherType, or below 0x600 an 802.3 length. Any value may occur; these have a meaning here.
enum class EtherType : std::uint16_t {
  ipv4 = 0x0800,
  arp = 0x0806,
  erspan3 = 0x22eb,
  bridged_ethernet = 0x6558,
  reverse_arp = 0x8035,
  vlan = 0x8100,
  ipv6 = 0x86dd,
  mac_control = 0x8808,
  slow_protocols = 0x8809,
  ppp = 0x880b,
  mpls = 0x8847,
  mpls_multicast = 0x8848,
  pppoe_discovery = 0x8863,
  pppoe_session = 0x8864,
  eapol = 0x888e,
  service_vlan = 0x88a8,
  bloat_compact = 0x88b5,
  erspan = 0x88be,
  lldp = 0x88cc,
  loopback_test = 0x9000,
  legacy_vlan = 0x9100,  ///< The outer tag of switches from before 802.1ad.
  bloat = 0xbeef,
};

constexpr bool is_length(EtherType type) { return type < EtherType{0x600}; }
constexpr bool is_ip(EtherType type) { return type == EtherType::ipv4 || type == EtherType::ipv6; }
constexpr bool is_bloat(EtherType type) {
  return type == EtherType::bloat || type == EtherType::bloat_compact;
}
constexpr bool is_vlan_tag(EtherType type) {
  return type == EtherType::vlan || type == EtherType::service_vlan ||
         type == EtherType::legacy_vlan;
}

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
