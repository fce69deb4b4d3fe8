// The lines of Ethernet and the other link types.
#include "bloat/trace/protocols/link_summary.hpp"
#include "bloat/codec/decoder.hpp"
#include "bloat/packet/ethernet.hpp"
#include "bloat/trace/protocols/ip_summary.hpp"
#include "bloat/trace/protocols/ppp.hpp"

namespace bloat::trace {
namespace {

void summarise_ether_type(Line& line, EtherType type) {
  const auto number = static_cast<std::uint16_t>(type);
  const std::string_view name = ether_type_names[number];
  if (!line.style.quiet) {
    line("ethertype ", name.empty() ? "Unknown" : name, " (0x", HexNumber{number, 4}, ")");
  } else {
    name.empty() ? line("Unknown Ethertype (0x", HexNumber{number, 4}, ")") : line(name);
  }
}

/// Appends, for -e, the type and the length of a frame and its VLAN tags.
void summarise_types(Line& line, EtherType type, Message rest, std::size_t frame_length) {
  if (type == linux_llc_type) return line("802.2, length ", frame_length, ": ");
  if (is_length(type)) return line("802.3, length ", static_cast<std::uint16_t>(type), ": ");
  summarise_ether_type(line, type);
  line(", length ", frame_length, ": ");
  while (is_vlan_tag(type) && line.style.link_header && line.require(rest.size() >= 4)) {
    const Field16 control = rest.u16(0);
    line("vlan ", control.bits(0, 12), ", p ", control.bits(13, 3),
         control.has(0x1000) ? ", DEI, " : ", ");
    type = EtherType{rest.u16(2).value};
    rest = rest.behind(VlanTagView::size);
    is_length(type) ? line("802.3") : summarise_ether_type(line, type);
    if (!is_length(type)) line(", ");
  }
}

/// Whether a frame of that type holds one of our own datagrams.
bool holds_datagram(const Line& line, EtherType type, Bytes payload) {
  // The type of compact frames is an experimental one, which others may use too.
  return type == EtherType::bloat ||
         (type == EtherType::bloat_compact && (line.is_dropped || detect_framing(payload)));
}

/// Appends what `type` announces. `stations` appends the link's addresses.
void summarise_link_payload(Line& line, EtherType type, const Message& frame,
                            std::size_t header_size, const auto& stations) {
  line.protocol = "vlan";
  Message payload = frame.behind(header_size);
  if (line.style.link_header) {
    stations();
    summarise_types(line, type, payload, frame.length);
  }
  Bytes rest = payload.octets;
  if (!line.require(skip_vlan_tags(type, rest))) return;
  payload = payload.behind(payload.size() - rest.size());
  EtherType carried = type;
  skip_snap(carried, rest);
  if (holds_datagram(line, carried, rest)) {
    if (!line.style.link_header) stations();
    return line("BLOAT, length ", frame.length);
  }
  if (is_length(type)) {
    if (type != linux_llc_type) payload = payload.limited_to(static_cast<std::size_t>(type));
    return summarise_llc(line, payload, header_size == ethernet_header_size ? frame : Message());
  }
  if (summarise_network(line, type, payload) || line.style.link_header) return;
  stations();
  summarise_types(line, type, payload, frame.length);
}

void summarise_ethernet(Line& line, const Message& frame) {
  line.protocol = "ether";
  if (!line.require(frame.size() >= ethernet_header_size)) return;
  summarise_link_payload(line, EtherType{frame.u16(12).value}, frame, ethernet_header_size,
                         [&] { line(frame.mac(6), " > ", frame.mac(0), ", "); });
}

/// Linux's cooked headers, SLL and SLL2.
void summarise_cooked(Line& line, const Message& frame, bool is_second) {
  static constexpr Names directions = "In|B|M|P|Out";
  const std::size_t size = is_second ? 20 : 16;
  line.protocol = "linux_sll";
  if (!line.require(frame.size() >= size)) return;
  std::string_view direction = directions[is_second ? frame.u8(10).value : frame.u16(0).value];
  if (direction.empty()) direction = "?";
  const auto spaces = [](std::size_t width, std::string_view text) {
    return std::string_view("     ").substr(0, width - std::min(width, text.size()));
  };
  if (is_second && line.style.interface_names != nullptr) {
    const std::string_view name = line.style.interface_names->of(frame.u32(4));
    line(PacketText{as_octets(name)}, spaces(5, name), " ", direction, spaces(3, direction), " ");
  }
  const auto stations = [&] {
    is_second ? line("ifindex ", frame.u32(4), " ") : line(spaces(3, direction), direction, " ");
    if (frame.u8(is_second ? 11 : 5) == sizeof(MacAddress))
      line(frame.mac(is_second ? 12 : 6), " ");
  };
  summarise_link_payload(line, EtherType{frame.u16(is_second ? 0 : 14).value}, frame, size,
                         stations);
}

/// BSD's loopback header: an address family in either byte order.
void summarise_loopback(Line& line, const Message& frame) {
  constexpr std::size_t size = 4;
  line.protocol = "null";
  if (!line.require(frame.size() > size)) return;
  const Message packet = frame.behind(size);
  const std::string_view name = ip_version(packet.octets) == 6 ? "IPv6" : "IPv4";
  if (line.style.link_header) {
    line.style.quiet ? line(name) : line("AF ", name, " (", frame.u8(0) | frame.u8(3), ")");
    line(", length ", frame.length, ": ");
  }
  summarise_ip(line, packet, ether_type_of_ip(packet.octets));
}

/// Cisco's HDLC: an address, a control octet and an EtherType.
void summarise_hdlc(Line& line, const Message& frame) {
  static constexpr Names addresses = "15=unicast|143=bcast";
  constexpr std::uint32_t keepalive = 2;
  line.protocol = "chdlc";
  const Message packet = frame.behind(4);
  const EtherType type{frame.u16(2).value};
  if (!line.require(packet.size() > 0)) return;
  if (line.style.link_header) {
    line(NameOr{addresses, frame.u8(0), "address "}, ", ");
    summarise_types(line, type, packet, frame.length);
  }
  if (type == EtherType::reverse_arp) {  // On these links the number stands for SLARP.
    line("SLARP (length: ", packet.length, ")");
    if (packet.u32(0) != keepalive) return;
    line(", keepalive: mineseen=0x", HexNumber{packet.u32(4), 8}, ", yourseen=0x",
         HexNumber{packet.u32(8), 8}, ", reliability=0x", HexNumber{packet.u16(12), 4});
  } else if (frame.u16(2) == 0x2000) {
    cdp_dissector.summarise(line, packet);
  } else if (!summarise_network(line, type, packet) && !line.style.link_header) {
    line("unknown CHDLC protocol (0x", HexNumber{frame.u16(2), 4}, ")");
  }
}

/// The link types that have lines, but whose frames a trace holds as one payload.
void summarise_other_link(Line& line, std::uint16_t link_type, const Message& frame) {
  constexpr std::uint16_t ppp = 9, ppp_in_hdlc = 50, pppoe = 51, cisco_hdlc = 104;
  switch (link_type) {
    case ppp: return summarise_ppp(line, frame);
    case ppp_in_hdlc:
      return frame.u8(0) == 0xff ? summarise_ppp(line, frame) : summarise_hdlc(line, frame);
    case pppoe: return pppoe_dissector.summarise(line, frame);
    case cisco_hdlc: return summarise_hdlc(line, frame);
    default: return line("link type ", link_type, ", length ", frame.length);
  }
}

}  // namespace

bool summarise_network(Line& line, EtherType type, const Message& packet) {
  if (is_ip(type)) {
    summarise_ip(line, packet, type);
    return true;
  }
  const Dissector* const dissector = dissector_for(type);
  if (dissector != nullptr) dissector->summarise(line, packet);
  return dissector != nullptr;
}

void summarise_carried_type(Line& line, std::uint16_t type) {
  const std::string_view name = ether_type_names[type];
  line(", proto ", name.empty() ? "unknown" : name, " (0x", HexNumber{type, 4}, ")");
}

void summarise_inner(Line& line, InnerPacket packet) {
  if (!line.is_open()) return;
  if (++packet.message.depth > max_inner_depth) return line("[nested too deeply]");
  if (packet.type == EtherType::bridged_ethernet) return summarise_ethernet(line, packet.message);
  if (!summarise_network(line, packet.type, packet.message))
    summarise_ether_type(line, packet.type);
}

void summarise_tunnelled(Line& line, const InnerPacket& packet, std::string_view tunnel) {
  const EtherType type = packet.type;
  if (is_ip(type) || type == EtherType::bridged_ethernet || type == EtherType::mpls) {
    return summarise_inner(line, packet);
  }
  line(tunnel, "-proto-0x", HexNumber{static_cast<std::uint16_t>(type)});
}

void summarise_frame(Line& line, LinkType link_type, const Message& frame) {
  switch (link_type) {
    case LinkType::ethernet: return summarise_ethernet(line, frame);
    case LinkType::linux_sll: return summarise_cooked(line, frame, false);
    case LinkType::linux_sll2: return summarise_cooked(line, frame, true);
    case LinkType::null:
    case LinkType::loop: return summarise_loopback(line, frame);
    case LinkType::old_raw:
    case LinkType::openbsd_raw:
    case LinkType::raw:
    case LinkType::ipv4:
    case LinkType::ipv6:
      if (line.style.link_header) line("ip: ");
      return summarise_ip(line, frame, ether_type_of_ip(frame.octets));
  }
  summarise_other_link(line, static_cast<std::uint16_t>(link_type), frame);
}

}  // namespace bloat::trace
