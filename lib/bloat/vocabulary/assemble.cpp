#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/datagram.hpp"
#include "bloat/vocabulary/options.hpp"

namespace bloat::vocabulary {
namespace {

void put_ethernet_header(const EthernetElement& ethernet, WriteCursor& out) {
  out.append(ethernet.destination.octets);
  out.append(ethernet.source.octets);
  for (const VlanTag& tag : ethernet.tags) {
    out.write<std::uint16_t>(number_of(tag.type));
    out.write<std::uint16_t>(tag.priority.value << 13 | tag.drop_eligible << 12 | tag.id.value);
  }
  out.write<std::uint16_t>(number_of(EtherType::ipv4));
}

/// Sums the payload where it came from, since the copy may not have reached the cache yet.
std::uint16_t checksum_of(const Datagram& datagram, Bytes header) {
  const IpHeader& ip = datagram.ip;
  const std::size_t size = header.size() + datagram.payload.size();
  return pseudo_header_sum(ip.source, ip.destination, ip.protocol, size)
      .add(header)
      .add(datagram.payload)
      .value();
}

void put_tcp_header(const Datagram& datagram, WriteCursor& out) {
  const TcpHeader& tcp = datagram.tcp;
  const std::size_t start = out.size();
  out.write<std::uint16_t>(number_of(tcp.source));
  out.write<std::uint16_t>(number_of(tcp.destination));
  out.write<std::uint32_t>(tcp.sequence);
  out.write<std::uint32_t>(tcp.acknowledgement);
  out.write<std::uint16_t>(tcp.control.bits());
  out.write<std::uint16_t>(tcp.window);
  out.write<std::uint16_t>(0);
  out.write<std::uint16_t>(tcp.urgent);
  assemble_options(tcp.options, out);

  const MutableBytes header = out.written().subspan(start);
  header[tcp_field::offset] |= header.size() / 4 << 4;
  store<std::uint16_t>(header, tcp_field::checksum,
                       tcp.checksum.binary.value_or(checksum_of(datagram, header)));
}

void put_udp_header(const Datagram& datagram, WriteCursor& out) {
  const UdpHeader& udp = datagram.udp;
  out.write<std::uint16_t>(number_of(udp.source));
  out.write<std::uint16_t>(number_of(udp.destination));
  out.write<std::uint16_t>(length_field(udp_header_size + datagram.payload.size()));
  out.write<std::uint16_t>(0);

  const MutableBytes header = out.written().last(udp_header_size);
  const std::uint16_t computed =
      udp.has_checksum() ? checksum_field(Protocol::udp, checksum_of(datagram, header)) : 0;
  store<std::uint16_t>(header, udp_field::checksum, udp.checksum.binary.value_or(computed));
}

void put_packet(const Datagram& datagram, WriteCursor& out) {
  const IpHeader& ip = datagram.ip;
  const std::size_t start = out.size();
  out.write<std::uint8_t>(4 << 4);
  out.write<std::uint8_t>(ip.tos.octet());
  out.write<std::uint16_t>(0);
  out.write<std::uint16_t>(ip.binary_id.value_or(ip.id));
  out.write<std::uint16_t>(ip.df == Fragmenting::dont ? ipv4_dont_fragment : 0);
  out.write<std::uint8_t>(ip.ttl);
  out.write<std::uint8_t>(number_of(ip.protocol));
  out.write<std::uint16_t>(0);
  out.append(ip.source.octets);
  out.append(ip.destination.octets);
  assemble_options(ip.options, out);
  const MutableBytes header = out.written().subspan(start);

  if (datagram.transport == Transport::tcp) put_tcp_header(datagram, out);
  if (datagram.transport == Transport::udp) put_udp_header(datagram, out);
  out.append(datagram.payload);

  header[0] |= header.size() / 4;
  store<std::uint16_t>(header, ipv4_field::total_length, length_field(out.size() - start));
  store<std::uint16_t>(header, ipv4_field::checksum,
                       ip.checksum.binary.value_or(internet_checksum(header)));
}

}  // namespace

Bytes assemble(const Datagram& datagram, Buffer& space) {
  WriteCursor out(at_least(space, max_binary_overhead + datagram.payload.size()));
  const std::optional<EthernetElement>& ethernet = datagram.ip.ethernet;
  if (ethernet) put_ethernet_header(*ethernet, out);
  put_packet(datagram, out);
  if (ethernet && ethernet->trailer) {
    out.append({ethernet->trailer->data(), ethernet->trailer->size()});
  }
  return out.written();
}

}  // namespace bloat::vocabulary
