#include "daemon/peers/headers.hpp"

#include "bloat/packet/ip.hpp"

namespace bloat::daemon {
namespace {

using std::uint16_t;
using std::uint32_t;
using std::uint8_t;

IpHeader read_ipv4_header(Bytes packet) {
  constexpr uint16_t fragment_offset_mask = 0x1fff;
  const std::size_t size = std::size_t{4} * (packet[0] & 0xf);
  const bool has_start = (load<uint16_t>(packet, ipv4_field::flags) & fragment_offset_mask) == 0;
  return {.source = IpAddress(packet.subspan(ipv4_field::source, 4)),
          .destination = IpAddress(packet.subspan(ipv4_field::destination, 4)),
          .protocol = Protocol{packet[ipv4_field::protocol]},
          .traffic_class = packet[ipv4_field::tos],
          .hop_limit = packet[ipv4_field::ttl],
          .id = load<uint16_t>(packet, ipv4_field::id),
          .payload = has_start && size <= packet.size() ? packet.subspan(size) : Bytes()};
}

IpHeader read_ipv6_header(Bytes packet) {
  return {.source = IpAddress(packet.subspan(ipv6_field::source, 16)),
          .destination = IpAddress(packet.subspan(ipv6_field::destination, 16)),
          .protocol = Protocol{packet[ipv6_field::next_header]},
          .traffic_class = static_cast<uint8_t>(load<uint16_t>(packet, 0) >> 4),
          .hop_limit = packet[ipv6_field::hop_limit],
          .id = load<uint16_t>(packet, 2),
          .payload = packet.subspan(ipv6_header_size)};
}

std::optional<IpHeader> read_ip_header(Bytes packet) {
  if (packet.size() >= ipv4_header_size && ip_version(packet) == 4) return read_ipv4_header(packet);
  if (packet.size() >= ipv6_header_size && ip_version(packet) == 6) return read_ipv6_header(packet);
  return std::nullopt;
}

}  // namespace

Headers read_headers(Bytes packet, Layer layer) {
  if (layer == Layer::ip) return {.ip = read_ip_header(packet)};
  const auto frame = parse_ethernet(packet);
  const bool is_ip =
      frame && (frame->header.type == EtherType::ipv4 || frame->header.type == EtherType::ipv6);
  return {frame, is_ip ? read_ip_header(frame->payload) : std::nullopt};
}

std::optional<uint8_t> icmp_type(const IpHeader& header) {
  const Protocol icmp = header.source.is_v6() ? Protocol::icmpv6 : Protocol::icmp;
  if (header.protocol != icmp || header.payload.empty()) return std::nullopt;
  return header.payload[0];
}

Bytes write_ip_header(const IpHeader& header, std::size_t payload_size, MutableBytes out) {
  WriteCursor cursor(out);
  if (header.source.is_v6()) {
    cursor.write<uint32_t>(6U << 28 | header.traffic_class << 20 | header.id);
    cursor.write<uint16_t>(payload_size);
    cursor.write<uint8_t>(static_cast<uint8_t>(header.protocol));
    cursor.write<uint8_t>(header.hop_limit);
  } else {
    cursor.write<uint16_t>(0x4500 | header.traffic_class);
    cursor.write<uint16_t>(ipv4_header_size + payload_size);
    cursor.write<uint16_t>(header.id);
    cursor.write<uint16_t>(0);
    cursor.write<uint8_t>(header.hop_limit);
    cursor.write<uint8_t>(static_cast<uint8_t>(header.protocol));
    cursor.write<uint16_t>(0);
  }
  cursor.append(header.source.octets());
  cursor.append(header.destination.octets());
  if (!header.source.is_v6())
    store<uint16_t>(out, ipv4_field::checksum, internet_checksum(cursor.written()));
  return cursor.written();
}

}  // namespace bloat::daemon
