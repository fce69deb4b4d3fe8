#include "bloat/codec/wrapper.hpp"

#include "bloat/vocabulary/describe.hpp"

namespace bloat::codec {

using namespace vocabulary;

namespace {

/// RFC 3378: version 3, and twelve reserved bits.
constexpr std::array<std::uint8_t, 2> etherip_header{0x30, 0x00};
constexpr std::uint8_t etherip_ttl = 64;

/// A wrapper repeats some fields of its packet's header. A packet that is too short gets zeros.
void copy_header_fields(Bytes packet, IpHeader& ip) {
  std::array<std::uint8_t, ipv6_header_size> header{};
  std::ranges::copy(packet.first(std::min(packet.size(), header.size())), header.begin());
  if (ip_version(packet) == 6) {
    ip.protocol = Protocol::ipv6;
    ip.ttl = Ipv6View{header}.hop_limit();
  } else {
    copy_fields(Ipv4View{header}, ip);
    ip.protocol = Protocol::ipip;
  }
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
  } else {
    copy_header_fields(packet, ip);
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
