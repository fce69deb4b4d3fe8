#include "bloat/packet/tcp_layout.hpp"

#include "bloat/packet/ethernet.hpp"

namespace bloat {

std::optional<TcpLayout> TcpLayout::find(Bytes packet, bool has_ethernet) {
  Bytes network = packet;
  if (has_ethernet) {
    const std::optional<EthernetFrame> frame = parse_ethernet(packet);
    if (!frame || !frame->is_standard()) return std::nullopt;
    network = frame->payload;
    if (frame->header.type != ether_type_of_ip(network)) return std::nullopt;
  }
  const auto ip = IpView::parse(network);
  if (!ip || ip->protocol != Protocol::tcp || ip->is_fragment() || ip->has_fragment_header) {
    return std::nullopt;
  }
  // The segment runs to the end of the packet, whatever length the IP header states.
  const auto tcp = TcpView::parse(network.subspan(ip->header.size()));
  if (!tcp || !tcp->is_whole()) return std::nullopt;
  return TcpLayout{.ipv6 = ip->is_ipv6,
                   .ip = packet.size() - network.size(),
                   .tcp = packet.size() - tcp->segment.size(),
                   .payload = packet.size() - tcp->payload().size()};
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
