// The lines of Ethernet, LLC and the other link types.
#include "bloat/trace/protocols/link_summary.hpp"
#include "bloat/codec/decoder.hpp"
#include "bloat/packet/ethernet.hpp"
#include "bloat/trace/protocols/ip_summary.hpp"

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

void summarise_llc_header(Line& line, const Message& llc) {
  static constexpr Names access_points = "Null|6=IP|66=STP|170=SNAP|224=IPX|240=NetBeui|254=OSI";
  const auto name = [](std::uint8_t point) {
    const std::string_view known = access_points[point & 0xfe];
    return known.empty() ? "Unknown" : known;
  };
  const Field8 destination = llc.u8(0);
  const Field8 source = llc.u8(1);
  line("LLC, dsap ", name(destination), " (0x", HexNumber{destination & 0xfeU, 2}, ") ",
       destination.has(1) ? "Group" : "Individual", ", ssap ", name(source), " (0x",
       HexNumber{source & 0xfeU, 2}, ") ", source.has(1) ? "Response" : "Command", ", ctrl 0x",
       HexNumber{llc.u8(2), 2});
}

/// Returns false, with nothing appended, if the protocol is not known.
bool summarise_network(Line& line, EtherType type, const Message& packet) {
  if (is_ip(type)) {
    summarise_ip(line, packet);
    return true;
  }
  const Dissector* const dissector = dissector_for(type);
  if (dissector != nullptr) dissector->summarise(line, packet);
  return dissector != nullptr;
}

bool summarise_llc(Line& line, const Message& llc) {
  line.protocol = "llc";
  EtherType type{};
  Bytes rest = llc.octets;
  Message payload = llc;
  const bool is_snap = skip_snap(type, rest);
  const Dissector* const dissector = dissector_behind_llc(payload);
  if (is_snap) payload = llc.behind(snap_header_size);
  const bool is_known = dissector != nullptr || is_ip(type) || dissector_for(type) != nullptr;
  if (line.style.link_header) {
    summarise_llc_header(line, llc);
    line(": ");
    if (is_snap) {
      const auto number = static_cast<std::uint16_t>(type);
      line("oui Ethernet (0x000000), ethertype ", NameOr{ether_type_names, number}, " (0x",
           HexNumber{number, 4}, "), length ", payload.length, ": ");
    } else if (llc.size() - payload.size() == snap_header_size) {
      line("oui Cisco (0x00000c), pid PVST (0x010b), length ", payload.length, ": ");
    }
  }
  if (dissector != nullptr) dissector->summarise(line, payload);
  return is_known && (dissector != nullptr || summarise_network(line, type, payload));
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

/// Appends what `type` announces. `stations` appends the link's addresses.
void summarise_link_payload(Line& line, EtherType type, Message payload, std::size_t frame_length,
                            const auto& stations) {
  line.protocol = "vlan";
  if (line.style.link_header) {
    stations();
    summarise_types(line, type, payload, frame_length);
  }
  Bytes rest = payload.octets;
  if (!line.require(skip_vlan_tags(type, rest))) return;
  payload = payload.behind(payload.size() - rest.size());
  const bool is_llc = is_length(type);
  if (is_llc && type != linux_llc_type)
    payload = payload.limited_to(static_cast<std::size_t>(type));
  if (is_llc ? summarise_llc(line, payload) : summarise_network(line, type, payload)) return;

  rest = payload.octets;
  const EtherType outer_type = type;
  skip_snap(type, rest);
  // The type of compact frames is an experimental one, which others may use too.
  const bool is_ours = type == EtherType::bloat || (type == EtherType::bloat_compact &&
                                                    (line.is_dropped || detect_framing(rest)));
  if (!line.style.link_header) stations();
  if (is_ours) return line("BLOAT, length ", frame_length);
  if (line.style.link_header) return;
  summarise_types(line, outer_type, payload, frame_length);
  if (is_llc) summarise_llc_header(line, payload);
}

void summarise_ethernet(Line& line, const Message& frame) {
  line.protocol = "ether";
  if (!line.require(frame.size() >= ethernet_header_size)) return;
  summarise_link_payload(line, EtherType{frame.u16(12).value}, frame.behind(ethernet_header_size),
                         frame.length, [&] { line(frame.mac(6), " > ", frame.mac(0), ", "); });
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
  summarise_link_payload(line, EtherType{frame.u16(is_second ? 0 : 14).value}, frame.behind(size),
                         frame.length, stations);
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
  summarise_ip(line, packet);
}

}  // namespace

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
      return summarise_ip(line, frame);
  }
  line("link type ", static_cast<std::uint16_t>(link_type), ", length ", frame.length);
}

}  // namespace bloat::trace
