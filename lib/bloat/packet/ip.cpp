#include "bloat/packet/ip.hpp"

namespace bloat {
namespace {

/// `stated` counts the header too. Segmentation offload and jumbograms leave it at 0.
void split_at_lengths(IpView& ip, Bytes packet, std::size_t stated, std::size_t missing) {
  const std::size_t length = stated < ip.header.size() ? packet.size() + missing : stated;
  const std::size_t end = std::min(length, packet.size());
  ip.payload = packet.first(end).subspan(ip.header.size());
  ip.payload_length = length - ip.header.size();
  ip.trailer = packet.subspan(end);
}

void skip_extension_headers(IpView& ip) {
  while (!ip.is_later_fragment()) {
    const auto extension = Ipv6ExtensionView::parse(ip.protocol, ip.payload);
    if (!extension) return;
    if (extension->type == Protocol::fragment) {
      ip.has_fragment_header = true;
      ip.fragment_offset = extension->fragment_offset();
      ip.more_fragments = extension->more_fragments();
    }
    const std::size_t size = extension->header.size();
    ip.protocol = extension->next_header();
    ip.header = {ip.header.data(), ip.header.size() + size};
    ip.payload = ip.payload.subspan(size);
    ip.payload_length -= size;
  }
}

}  // namespace

std::optional<IpView> IpView::parse(Bytes packet, std::size_t missing) {
  std::optional<IpView> ip;
  if (const auto v4 = Ipv4View::parse(packet)) {
    ip = {.protocol = v4->protocol(),
          .more_fragments = v4->more_fragments(),
          .fragment_offset = v4->fragment_offset(),
          .header = v4->header};
    split_at_lengths(*ip, packet, v4->total_length(), missing);
  } else if (const auto v6 = Ipv6View::parse(packet)) {
    ip = {.is_ipv6 = true, .protocol = v6->next_header(), .header = v6->header};
    const bool is_unstated = v6->payload_length() == 0 && ip->protocol != Protocol::no_next_header;
    split_at_lengths(*ip, packet, is_unstated ? 0 : ipv6_header_size + v6->payload_length(),
                     missing);
    skip_extension_headers(*ip);
  }
  return ip;
}

Bytes write_ip_header(const PlainIpHeader& header, std::size_t payload_size, MutableBytes out) {
  WriteCursor cursor(out);
  if (header.source.is_v6()) {
    cursor.write<std::uint32_t>(6U << 28 | header.traffic_class << 20 | (header.id & 0xfffff));
    cursor.write<std::uint16_t>(payload_size);
    cursor.write<std::uint8_t>(static_cast<std::uint8_t>(header.protocol));
    cursor.write<std::uint8_t>(header.hop_limit);
  } else {
    cursor.write<std::uint16_t>(0x4500 | header.traffic_class);
    cursor.write<std::uint16_t>(ipv4_header_size + payload_size);
    cursor.write<std::uint16_t>(header.id);
    cursor.write<std::uint16_t>(0);
    cursor.write<std::uint8_t>(header.hop_limit);
    cursor.write<std::uint8_t>(static_cast<std::uint8_t>(header.protocol));
    cursor.write<std::uint16_t>(0);
  }
  cursor.append(header.source.octets());
  cursor.append(header.destination.octets());
  if (!header.source.is_v6()) {
    store<std::uint16_t>(out, ipv4_field::checksum, internet_checksum(cursor.written()));
  }
  return cursor.written();
}

bool lower_hop_limit(MutableBytes packet) {
  const auto ip = IpView::parse(packet);
  if (!ip || ip->hop_limit() <= 1) return false;
  --packet[ip->is_ipv6 ? ipv6_field::hop_limit : ipv4_field::ttl];
  if (!ip->is_ipv6) {
    // The update of RFC 1624, which leaves a wrong checksum wrong. The TTL's word fell by 0x100.
    const auto sum = InternetChecksum().add_word(~ip->v4().checksum()).add_word(0xffff - 0x100);
    store<std::uint16_t>(packet, ipv4_field::checksum, sum.value());
  }
  return true;
}

}  // namespace bloat
