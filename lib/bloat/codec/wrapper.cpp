#include "bloat/codec/wrapper.hpp"

#include "bloat/packet/ip.hpp"

namespace bloat::codec {

using namespace vocabulary;

namespace {

/// RFC 3378: version 3, and twelve reserved bits.
constexpr std::array<std::uint8_t, 2> etherip_header{0x30, 0x00};
constexpr std::uint8_t etherip_ttl = 64;

/// The start of a packet, with zeros for what a short one lacks.
std::array<std::uint8_t, ipv4_header_size> first_octets(Bytes packet) {
  std::array<std::uint8_t, ipv4_header_size> octets{};
  std::ranges::copy(packet.first(std::min(packet.size(), octets.size())), octets.begin());
  return octets;
}

void copy_ipv4_fields(Bytes header, IpHeader& ip) {
  const auto flags = load<std::uint16_t>(header, ipv4_field::flags);
  ip.tos = TypeOfService::from_octet(header[ipv4_field::tos]);
  ip.id = load<std::uint16_t>(header, ipv4_field::id);
  ip.df = (flags & ipv4_dont_fragment) != 0 ? Fragmenting::dont : Fragmenting::may;
  ip.ttl = header[ipv4_field::ttl];
  ReadCursor addresses(header.subspan(ipv4_field::source));
  ip.source = {addresses.read_array<4>()};
  ip.destination = {addresses.read_array<4>()};
}

Decoded unwrap(const Datagram& datagram) {
  if (datagram.ip.ethernet) return {Outcome::malformed};
  if (datagram.ip.protocol != Protocol::etherip) return {.packet = datagram.payload};
  ReadCursor in(datagram.payload);
  if (in.read_array<2>() != etherip_header) return {Outcome::malformed};
  return {.packet = in.rest(), .layer = Layer::ethernet};
}

}  // namespace

void wrap(Bytes packet, Layer layer, Datagram& out, Buffer& space) {
  IpHeader& ip = out.ip = IpHeader();
  out.transport = Transport::none;
  out.payload = packet;
  if (layer == Layer::ethernet) {
    ip.protocol = Protocol::etherip;
    ip.ttl = etherip_ttl;
    WriteCursor payload(at_least(space, etherip_header.size() + packet.size()));
    payload.append(etherip_header);
    payload.append(packet);
    out.payload = payload.written();
  } else if (ip_version(packet) == 6) {
    ip.protocol = Protocol::ipv6;
    ip.ttl = first_octets(packet)[ipv6_field::hop_limit];
  } else {
    ip.protocol = Protocol::ipip;
    copy_ipv4_fields(first_octets(packet), ip);
  }
}

Decoded restore(const Datagram& datagram, Buffer& space) {
  const bool is_wrapped = is_wrapper(datagram.ip.protocol);
  const Layer layer = datagram.ip.ethernet ? Layer::ethernet : Layer::ip;
  const Decoded decoded =
      is_wrapped ? unwrap(datagram) : Decoded{.packet = assemble(datagram, space), .layer = layer};
  const bool is_bare_ipv4 = !is_wrapped && layer == Layer::ip;
  if (decoded.packet.size() > (is_bare_ipv4 ? max_ipv4_size : max_packet_size)) {
    return {Outcome::too_large};
  }
  return decoded;
}

}  // namespace bloat::codec
