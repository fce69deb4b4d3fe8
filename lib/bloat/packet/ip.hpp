// An IP packet of either family, as links and captures deliver it: whole, padded, cut short, or
// not yet segmented.
#pragma once

#include "bloat/base/ip_address.hpp"
#include "bloat/packet/icmp.hpp"
#include "bloat/packet/ipv6.hpp"
#include "bloat/packet/tcp.hpp"
#include "bloat/packet/transport_checksum.hpp"
#include "bloat/packet/udp.hpp"

namespace bloat {

struct IpView {
  bool is_ipv6 = false;
  Protocol protocol{};  ///< Of the payload, behind any extension headers.
  bool more_fragments = false;
  bool has_fragment_header = false;
  std::uint16_t fragment_offset = 0;  ///< In octets.
  Bytes header;                       ///< With options or extension headers.
  Bytes payload;                      ///< As much of it as is there.
  std::size_t payload_length = 0;     ///< As the header states it.
  Bytes trailer;                      ///< What follows the packet in its frame.

  /// Nothing unless `packet` begins with a whole IP header. No length in it is trusted. A capture
  /// may have cut `missing` octets off the end, which counts where the header states no length.
  static std::optional<IpView> parse(Bytes packet, std::size_t missing = 0);

  // Each of these two is for packets of its own family.
  [[nodiscard]] Ipv4View v4() const { return {header}; }
  [[nodiscard]] Ipv6View v6() const { return {header.first(ipv6_header_size)}; }

  /// The source address, and right behind it the destination address.
  [[nodiscard]] Bytes addresses() const {
    return is_ipv6 ? header.subspan(ipv6_field::source, 2 * sizeof(Ipv6Address))
                   : header.subspan(ipv4_field::source, 2 * sizeof(Ipv4Address));
  }
  [[nodiscard]] IpAddress source() const {
    return is_ipv6 ? IpAddress(v6().source()) : IpAddress(v4().source());
  }
  [[nodiscard]] IpAddress destination() const {
    return is_ipv6 ? IpAddress(v6().destination()) : IpAddress(v4().destination());
  }
  [[nodiscard]] std::uint8_t traffic_class() const {
    return is_ipv6 ? v6().traffic_class() : v4().tos();
  }
  [[nodiscard]] std::uint8_t hop_limit() const { return is_ipv6 ? v6().hop_limit() : v4().ttl(); }
  /// IPv4's id, or IPv6's flow label.
  [[nodiscard]] std::uint32_t id() const { return is_ipv6 ? v6().flow_label() : v4().id(); }

  [[nodiscard]] bool is_fragment() const { return more_fragments || is_later_fragment(); }
  /// Such a fragment does not begin with a header of `protocol`.
  [[nodiscard]] bool is_later_fragment() const { return fragment_offset != 0; }
  /// As much of the packet as is there, without the trailer.
  [[nodiscard]] Bytes packet() const { return {header.data(), header.size() + payload.size()}; }

  /// The payload if it begins with a header of protocol `which`, else nothing.
  [[nodiscard]] Bytes payload_of(Protocol which) const {
    return protocol == which && !is_later_fragment() ? payload : Bytes();
  }
  /// The payload if it is ICMP in IPv4, or ICMPv6 in IPv6, else nothing.
  [[nodiscard]] Bytes icmp_message() const {
    return payload_of(is_ipv6 ? Protocol::icmpv6 : Protocol::icmp);
  }
  [[nodiscard]] std::optional<IcmpView> icmp() const { return IcmpView::parse(icmp_message()); }
  [[nodiscard]] std::optional<TcpView> tcp() const {
    return TcpView::parse(payload_of(Protocol::tcp));
  }
  [[nodiscard]] std::optional<UdpView> udp() const {
    return UdpView::parse(payload_of(Protocol::udp));
  }
  /// What a TCP or UDP packet carries, as far as it is there. Empty for other packets.
  [[nodiscard]] Bytes application_payload() const {
    if (const auto segment = tcp()) return segment->payload();
    const auto datagram = udp();
    return datagram ? datagram->payload() : Bytes();
  }
  /// The four octets of both ports of TCP or UDP, which even a cut header may have, else nothing.
  [[nodiscard]] Bytes ports() const {
    const Bytes segment = payload_of(protocol == Protocol::tcp ? Protocol::tcp : Protocol::udp);
    return segment.size() < 4 ? Bytes() : segment.first(4);
  }
};

/// An IP header without options or extension headers. The addresses decide its family.
struct PlainIpHeader {
  IpAddress source;
  IpAddress destination;
  Protocol protocol{};
  std::uint8_t traffic_class = 0;
  std::uint8_t hop_limit = 0;
  std::uint32_t id = 0;  ///< IPv4's id, or IPv6's flow label.
};

/// Writes a header for `payload_size` octets, and returns the part of `out` that it took. `out`
/// must have room for it.
Bytes write_ip_header(const PlainIpHeader& header, std::size_t payload_size, MutableBytes out);

/// Takes one from the TTL or hop limit of the IP packet that `packet` begins with, and adjusts
/// IPv4's checksum. False, with nothing changed, if no hop would be left or the packet is not IP.
[[nodiscard]] bool lower_hop_limit(MutableBytes packet);

}  // namespace bloat
