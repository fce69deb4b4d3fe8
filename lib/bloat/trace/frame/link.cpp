#include "bloat/trace/frame/link.hpp"

#include "bloat/base/cursor.hpp"
#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/ip.hpp"

namespace bloat::trace {
namespace {

constexpr std::size_t both_macs_size = 12;
constexpr std::size_t sll_type_at = 14;
constexpr std::size_t sll_header_size = 16;
constexpr std::size_t sll2_header_size = 20;
constexpr std::size_t family_size = 4;
constexpr std::uint8_t family_ipv4 = 2;
constexpr std::uint8_t family_ipv6_netbsd = 24;
constexpr std::uint16_t max_802_3_length = 1500;

/// Reads the VLAN tags and the SNAP header that `link.type` may announce, and ends the header.
std::optional<LinkFrame> end_link_header(LinkFrame link, Bytes frame, ReadCursor fields) {
  while (link.type == EtherType::vlan || link.type == EtherType::service_vlan ||
         link.type == EtherType{0x9100}) {
    const auto control = fields.read<std::uint16_t>();
    if (!link.vlan) link.vlan = control & 0xfff;
    link.type = static_cast<EtherType>(fields.read<std::uint16_t>());
  }
  constexpr std::string_view snap("\xaa\xaa\x03\0\0\0", 6);
  if (static_cast<std::uint16_t>(link.type) <= max_802_3_length &&
      as_text(fields.rest()).starts_with(snap) && fields.rest().size() >= snap_header_size) {
    link.length_at = frame.size() - fields.rest().size() - 2;
    fields.take(snap.size());
    link.type = static_cast<EtherType>(fields.read<std::uint16_t>());
  }
  if (!fields.ok()) return std::nullopt;
  link.payload = fields.rest();
  link.header = frame.first(frame.size() - link.payload.size());
  return link;
}

std::optional<LinkFrame> parse_ethernet_link(Bytes frame) {
  if (frame.size() < ethernet_header_size) return std::nullopt;
  ReadCursor fields(frame);
  LinkFrame link{.addresses = frame.first(both_macs_size)};
  link.destination.octets = fields.read_array<6>();
  link.source.octets = fields.read_array<6>();
  link.type = static_cast<EtherType>(fields.read<std::uint16_t>());
  return end_link_header(link, frame, fields);
}

std::optional<LinkFrame> parse_cooked_link(Bytes frame, bool second_version) {
  const std::size_t size = second_version ? sll2_header_size : sll_header_size;
  if (frame.size() < size) return std::nullopt;
  LinkFrame link;
  link.type = static_cast<EtherType>(load<std::uint16_t>(frame, second_version ? 0 : sll_type_at));
  constexpr std::uint8_t outgoing = 4;  // PACKET_OUTGOING in packet(7).
  link.direction = frame[second_version ? 10 : 1] == outgoing ? Direction::out : Direction::in;
  // The address field has eight octets, and those after a MAC address are not always cleared.
  link.addresses = second_version ? frame.subspan(2, 16) : frame.first(12);
  link.source.octets = ReadCursor(link.addresses.last(6)).read_array<6>();
  auto whole = end_link_header(link, frame, ReadCursor(frame.subspan(size)));
  if (whole) whole->length_at.reset();
  return whole;
}

/// For links that leave it to the packet to say which IP it is.
std::optional<LinkFrame> parse_ip_link(Bytes frame, std::size_t header_size) {
  if (frame.size() <= header_size) return std::nullopt;
  const Bytes payload = frame.subspan(header_size);
  return LinkFrame{frame.first(header_size), ether_type_of(payload), payload};
}

}  // namespace

std::optional<LinkFrame> parse_link(LinkType link_type, Bytes frame) {
  switch (link_type) {
    case LinkType::ethernet: return parse_ethernet_link(frame);
    case LinkType::linux_sll: return parse_cooked_link(frame, false);
    case LinkType::linux_sll2: return parse_cooked_link(frame, true);
    case LinkType::null:
    case LinkType::loop: return parse_ip_link(frame, family_size);
    case LinkType::old_raw:
    case LinkType::openbsd_raw:
    case LinkType::raw:
    case LinkType::ipv4:
    case LinkType::ipv6: return parse_ip_link(frame, 0);
  }
  return std::nullopt;
}

EtherType ether_type_of(Bytes ip_packet) {
  return ip_version(ip_packet) == 6 ? EtherType::ipv6 : EtherType::ipv4;
}

bool make_frame(LinkType link_type, const LinkFrame& like, EtherType type, Bytes payload,
                Buffer& out) {
  const auto start = [&](std::size_t size, std::size_t type_at) {
    out.assign(size, 0);
    std::copy_n(like.header.begin(), std::min(size, like.header.size()), out.begin());
    store<std::uint16_t>(out, type_at, static_cast<std::uint16_t>(type));
  };
  out.clear();
  if (link_type == LinkType::ethernet) {
    start(ethernet_header_size, both_macs_size);
    std::ranges::copy(like.destination.octets, out.begin());
    std::ranges::copy(like.source.octets, out.begin() + both_macs_size / 2);
  } else if (link_type == LinkType::linux_sll) {
    start(sll_header_size, sll_type_at);
  } else if (link_type == LinkType::linux_sll2) {
    start(sll2_header_size, 0);
  } else if (type != EtherType::ipv4 && type != EtherType::ipv6) {
    return false;
  } else if (like.header.size() == family_size) {
    out.assign(family_size, 0);
    (like.header[0] == 0 ? out.back() : out.front()) =
        type == EtherType::ipv4 ? family_ipv4 : family_ipv6_netbsd;
  }
  out.insert(out.end(), payload.begin(), payload.end());
  return true;
}

}  // namespace bloat::trace
