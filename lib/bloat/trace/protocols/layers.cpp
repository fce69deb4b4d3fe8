#include "bloat/trace/protocols/layers.hpp"

#include "bloat/trace/protocols/tunnels.hpp"

namespace bloat::trace {

PacketLayers::PacketLayers(InnerPacket packet) : payload(packet.message) {
  EtherType type = packet.type;
  if (type == EtherType::bridged_ethernet) {
    ethernet = parse_ethernet(payload.octets);
    has_whole_headers = ethernet.has_value();
    if (!ethernet) return;
    type = ethernet->header.type;
    payload = payload.behind(ethernet->payload.data() - payload.octets.data());
  }
  if (is_ip(type)) {
    find_in_ip();
  } else if (is_length(type)) {
    if (type != linux_llc_type) payload = payload.limited_to(static_cast<std::size_t>(type));
    dissector = dissector_behind_llc(payload);
  } else {
    dissector = dissector_for(type);
  }
}

void PacketLayers::find_in_ip() {
  ip = IpView::parse(payload.octets, payload.length - payload.size());
  has_whole_headers = ip.has_value();
  if (!ip) return;
  payload = payload_of(*ip, payload);
  if (ip->is_later_fragment()) return;
  const Protocol protocol =
      ip->protocol == Protocol::authentication ? skip_authentication(payload) : ip->protocol;
  const auto udp = protocol == Protocol::udp ? UdpView::parse(payload.octets) : std::nullopt;
  const auto tcp = protocol == Protocol::tcp ? TcpView::parse(payload.octets) : std::nullopt;
  if (udp) {
    payload = payload_of(*udp, payload);
    dissector = dissector_for(*udp);
  } else if (tcp && tcp->is_whole()) {
    payload = payload_of(*tcp, payload);
    dissector = dissector_for(*tcp);
    if (dissector == nullptr || dissector == &http_dissector ||
        dissector->write_fields == nullptr) {
      dissector = dissector_for_content(payload.octets);
    }
  } else {
    has_whole_headers = protocol != Protocol::tcp && protocol != Protocol::udp;
    dissector = dissector_for(protocol);
  }
  if (payload.length == 0) dissector = nullptr;
}

std::optional<InnerPacket> PacketLayers::inner() const {
  if (dissector == nullptr || dissector->inner == nullptr) return std::nullopt;
  return dissector->inner(payload);
}

InnerPacket network_packet(const LinkFrame& link, std::size_t missing) {
  return {link.type, {{link.payload}, link.payload.size() + missing, missing != 0}};
}

std::optional<IpView> innermost_ip(const LinkFrame& link, std::size_t missing) {
  std::optional<IpView> ip;
  std::optional<InnerPacket> packet = network_packet(link, missing);
  for (unsigned depth = 0; packet && depth <= max_inner_depth; ++depth) {
    const PacketLayers layers(*packet);
    if (layers.ip) ip = layers.ip;
    packet = layers.inner();
  }
  return ip;
}

}  // namespace bloat::trace
