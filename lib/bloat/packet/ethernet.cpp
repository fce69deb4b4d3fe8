#include "bloat/packet/ethernet.hpp"

namespace bloat {
namespace {

constexpr std::array<std::uint8_t, 6> snap_prefix{0xaa, 0xaa, 0x03, 0, 0, 0};
constexpr std::array<std::uint8_t, 6> bridge_tunnel_prefix{0xaa, 0xaa, 0x03, 0, 0, 0xf8};
constexpr std::size_t type_offset = 12;

bool skip_llc_header(const std::array<std::uint8_t, 6>& prefix, EtherType& type, Bytes& payload) {
  if (payload.size() < snap_header_size || load_array<6>(payload, 0) != prefix) return false;
  type = EtherType{load<std::uint16_t>(payload, prefix.size())};
  payload = payload.subspan(snap_header_size);
  return true;
}

}  // namespace

bool skip_vlan_tags(EtherType& type, Bytes& payload) {
  for (; is_vlan_tag(type); payload = payload.subspan(VlanTagView::size)) {
    if (payload.size() < VlanTagView::size) return false;
    type = EtherType{load<std::uint16_t>(payload, 2)};
  }
  return true;
}

bool skip_snap(EtherType& type, Bytes& payload) {
  return type <= EtherType{snap_header_size + max_snap_payload} &&
         skip_llc_header(snap_prefix, type, payload);
}

void skip_any_encapsulation(EtherType& type, Bytes& payload) {
  while (skip_vlan_tags(type, payload) && is_length(type) &&
         (skip_llc_header(snap_prefix, type, payload) ||
          skip_llc_header(bridge_tunnel_prefix, type, payload))) {
  }
}

std::optional<EthernetFrame> parse_ethernet(Bytes frame) {
  if (frame.size() < ethernet_header_size) return std::nullopt;
  EthernetHeader header{{load_array<6>(frame, 0)},
                        {load_array<6>(frame, sizeof(MacAddress))},
                        EtherType{load<std::uint16_t>(frame, type_offset)}};
  Bytes payload = frame.subspan(ethernet_header_size);
  if (!skip_vlan_tags(header.type, payload)) return std::nullopt;
  const Bytes tags =
      frame.subspan(type_offset, frame.size() - ethernet_header_size - payload.size());

  const auto length = std::max(static_cast<std::size_t>(header.type), snap_header_size);
  if (skip_snap(header.type, payload)) {
    header.encapsulation = Encapsulation::snap;
    payload = payload.first(std::min(length - snap_header_size, payload.size()));
  }
  return EthernetFrame{header, tags, payload};
}

EtherType ether_type_of_datagram(Bytes datagram) {
  return !datagram.empty() && datagram[0] == '<' ? EtherType::bloat : EtherType::bloat_compact;
}

Bytes write_ethernet_header(const EthernetHeader& header, std::size_t payload_size,
                            EthernetHeaderBuffer& out) {
  WriteCursor cursor(out);
  cursor.append(header.destination.octets);
  cursor.append(header.source.octets);
  if (header.encapsulation == Encapsulation::snap) {
    cursor.write<std::uint16_t>(snap_header_size + payload_size);
    cursor.append(snap_prefix);
  }
  cursor.write<std::uint16_t>(static_cast<std::uint16_t>(header.type));
  return cursor.written();
}

}  // namespace bloat
