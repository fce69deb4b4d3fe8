#include "bloat/codec/compact/head.hpp"

#include <libdeflate.h>

namespace bloat::compact {

using vocabulary::Transport;

std::uint32_t crc_of(Bytes packet) { return libdeflate_crc32(0, packet.data(), packet.size()); }

Bytes describe(Bytes packet, Layer layer, Head& head) {
  vocabulary::Datagram& datagram = head.datagram;
  head.described =
      layer == Layer::ip ? describe_ipv4(packet, datagram) : describe_ethernet(packet, datagram);
  if (!head.described) return wrap(packet, layer, head);
  // A frame states UDP's "no checksum" like any other checksum that computing would not give.
  if (datagram.transport == Transport::udp && !datagram.udp.has_checksum()) {
    datagram.udp.checksum.binary = 0;
  }
  head.wrapped.reset();
  head.crc = crc_of(packet);
  return datagram.payload;
}

Bytes wrap(Bytes packet, Layer layer, Head& head) {
  clear(head);
  head.wrapped = layer;
  head.crc = crc_of(packet);
  return packet;
}

void clear(Head& head) {
  static const Head empty;
  head = empty;
}

Bytes assemble(Head& head, Bytes payload, Buffer& space) {
  if (head.wrapped) {
    const MutableBytes packet = at_least(space, payload.size());
    std::copy(payload.begin(), payload.end(), packet.begin());
    return packet;
  }
  vocabulary::Datagram& datagram = head.datagram;
  if (datagram.transport == Transport::tcp) datagram.ip.protocol = Protocol::tcp;
  if (datagram.transport == Transport::udp) datagram.ip.protocol = Protocol::udp;
  datagram.udp.checksum.text.value = 1;  // Any value but 0 has it computed.
  datagram.payload = payload;
  return vocabulary::assemble(datagram, space);
}

Layer layer_of(const Head& head) {
  return head.wrapped.value_or(head.datagram.ip.ethernet ? Layer::ethernet : Layer::ip);
}

}  // namespace bloat::compact
