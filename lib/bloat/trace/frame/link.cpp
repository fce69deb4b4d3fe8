#include "bloat/trace/frame/link.hpp"

namespace bloat::trace {
namespace {

constexpr std::size_t both_macs_size = 12;
constexpr std::size_t sll_type_at = 14;
constexpr std::size_t sll_header_size = 16;
constexpr std::size_t sll2_header_size = 20;
constexpr std::size_t family_size = 4;
constexpr std::uint8_t family_ipv4 = 2;
constexpr std::uint8_t family_ipv6_netbsd = 24;

/// Skips the VLAN tags and the SNAP header that `link.type` may announce, and ends the header.
std::optional<LinkFrame> end_link_header(LinkFrame link, Bytes frame, std::size_t fixed_size) {
  link.payload = frame.subspan(fixed_size);
  if (!skip_vlan_tags(link.type, link.payload)) return std::nullopt;
  const std::size_t tags_end = frame.size() - link.payload.size();
  if (skip_snap(link.type, link.payload)) link.length_at = tags_end - 2;
  link.header = frame.first(frame.size() - link.payload.size());
  return link;
}

std::optional<LinkFrame> parse_ethernet_link(Bytes frame) {
  if (frame.size() < ethernet_header_size) return std::nullopt;
  const LinkFrame link{.type = EtherType{load<std::uint16_t>(frame, both_macs_size)},
                       .addresses = frame.first(both_macs_size),
                       .source = {load_array<6>(frame, sizeof(MacAddress))},
                       .destination = {load_array<6>(frame, 0)}};
  return end_link_header(link, frame, ethernet_header_size);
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
  auto whole = end_link_header(link, frame, size);
  if (whole) whole->length_at.reset();
  return whole;
}

/// For links that leave it to the packet to say which IP it is.
std::optional<LinkFrame> parse_ip_link(Bytes frame, std::size_t header_size) {
  if (frame.size() <= header_size) return std::nullopt;
  const Bytes payload = frame.subspan(header_size);
  return LinkFrame{frame.first(header_size), ether_type_of_ip(payload), payload};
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

std::optional<IpView> view_ip(const LinkFrame& link, std::size_t missing) {
  return link.is_ip() ? IpView::parse(link.payload, missing) : std::nullopt;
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
  } else if (!is_ip(type)) {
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
