#include "bloat/packet/tcp_layout.hpp"

#include "bloat/packet/ethernet.hpp"

namespace bloat {
namespace {

/// The size of the IP header, if TCP follows it.
std::optional<std::size_t> ipv4_before_tcp(Bytes packet) {
  constexpr std::uint16_t fragment_bits = 0x3fff;
  if (packet.size() < ipv4_header_size) return std::nullopt;
  const std::size_t size = std::size_t{4} * (packet[0] & 15);
  if (size < ipv4_header_size || Protocol{packet[ipv4_field::protocol]} != Protocol::tcp ||
      (load<std::uint16_t>(packet, ipv4_field::flags) & fragment_bits) != 0) {
    return std::nullopt;
  }
  return size;
}

std::optional<std::size_t> ipv6_before_tcp(Bytes packet) {
  constexpr Protocol hop_by_hop{0}, routing{43}, destination_options{60};
  if (packet.size() < ipv6_header_size) return std::nullopt;
  Protocol next{packet[ipv6_field::next_header]};
  std::size_t size = ipv6_header_size;
  while ((next == hop_by_hop || next == routing || next == destination_options) &&
         size + 2 <= packet.size()) {
    next = Protocol{packet[size]};
    size += std::size_t{8} * (packet[size + 1] + 1);
  }
  return next == Protocol::tcp ? std::optional(size) : std::nullopt;
}

}  // namespace

std::optional<TcpLayout> TcpLayout::find(Bytes packet, bool has_ethernet) {
  Bytes ip = packet;
  if (has_ethernet) {
    const std::optional<EthernetFrame> frame = parse_ethernet(packet);
    if (!frame || frame->header.encapsulation != Encapsulation::ethernet2) return std::nullopt;
    ip = frame->payload;
    if (frame->header.type != (ip_version(ip) == 6 ? EtherType::ipv6 : EtherType::ipv4)) return {};
  }
  TcpLayout layout{.ipv6 = ip_version(ip) == 6, .ip = packet.size() - ip.size()};
  if (!layout.ipv6 && ip_version(ip) != 4) return std::nullopt;

  const auto ip_size = layout.ipv6 ? ipv6_before_tcp(ip) : ipv4_before_tcp(ip);
  if (!ip_size || *ip_size + tcp_header_size > ip.size()) return std::nullopt;
  layout.tcp = layout.ip + *ip_size;
  layout.payload = layout.tcp + std::size_t{4} * (packet[layout.tcp + tcp_field::offset] >> 4);
  if (layout.payload < layout.tcp + tcp_header_size || layout.payload > packet.size()) return {};
  return layout;
}

void TcpLayout::finish_ip_header(MutableBytes packet) const {
  const MutableBytes header = packet.subspan(ip, tcp - ip);
  const std::size_t size = packet.size() - ip;
  if (ipv6) {
    store<std::uint16_t>(header, ipv6_field::payload_length, size - ipv6_header_size);
    return;
  }
  store<std::uint16_t>(header, ipv4_field::total_length, size);
  store<std::uint16_t>(header, ipv4_field::checksum, 0);
  store<std::uint16_t>(header, ipv4_field::checksum, internet_checksum(header));
}

InternetChecksum TcpLayout::pseudo_header(Bytes packet) const {
  const Bytes addresses = ipv6 ? packet.subspan(ip + ipv6_field::source, 2 * sizeof(Ipv6Address))
                               : packet.subspan(ip + ipv4_field::source, 2 * sizeof(Ipv4Address));
  return pseudo_header_sum(InternetChecksum().add(addresses), Protocol::tcp, packet.size() - tcp);
}

}  // namespace bloat
