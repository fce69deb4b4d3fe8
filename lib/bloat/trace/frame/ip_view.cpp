#include "bloat/trace/frame/ip_view.hpp"

#include "bloat/packet/ip.hpp"
#include "bloat/trace/append.hpp"

namespace bloat::trace {
namespace {

enum class ExtensionHeader : std::uint8_t {
  hop_by_hop = 0,
  routing = 43,
  fragment = 44,
  destination = 60
};
constexpr std::size_t extension_unit = 8;

/// `stated` counts the header too. Segmentation offload and jumbograms leave it at 0.
void split_ip_packet(IpView& ip, Bytes packet, std::size_t header_size, std::size_t stated,
                     std::size_t missing) {
  const std::size_t length = stated < header_size ? packet.size() + missing : stated;
  const std::size_t end = std::min(length, packet.size());
  ip.header = packet.first(header_size);
  ip.payload = packet.subspan(header_size, end - header_size);
  ip.payload_length = length - header_size;
  ip.trailer = packet.subspan(end);
}

std::optional<IpView> view_ipv4(Bytes packet, std::size_t missing) {
  const std::size_t header_size = (packet[0] & 0xf) * std::size_t{4};
  if (header_size < ipv4_header_size || header_size > packet.size()) return std::nullopt;
  const auto fragment = load<std::uint16_t>(packet, ipv4_field::flags);
  IpView ip{.source = packet.subspan(ipv4_field::source, 4),
            .destination = packet.subspan(ipv4_field::destination, 4),
            .protocol = static_cast<Protocol>(packet[ipv4_field::protocol]),
            .fragment_offset = (fragment & 0x1fff) * std::size_t{8},
            .more_fragments = (fragment & ipv4_more_fragments) != 0};
  split_ip_packet(ip, packet, header_size, load<std::uint16_t>(packet, ipv4_field::total_length),
                  missing);
  return ip;
}

/// The size of the extension header that starts the payload, or 0 if no whole one does.
std::size_t extension_size(const IpView& ip) {
  if (ip.fragment_offset != 0 || ip.payload.size() < extension_unit) return 0;
  switch (static_cast<ExtensionHeader>(ip.protocol)) {
    case ExtensionHeader::fragment: return extension_unit;
    case ExtensionHeader::hop_by_hop:
    case ExtensionHeader::routing:
    case ExtensionHeader::destination: {
      const std::size_t size = (ip.payload[1] + 1) * extension_unit;
      return size <= ip.payload.size() ? size : 0;
    }
  }
  return 0;
}

std::optional<IpView> view_ipv6(Bytes packet, std::size_t missing) {
  if (packet.size() < ipv6_header_size) return std::nullopt;
  IpView ip{.is_ipv6 = true,
            .source = packet.subspan(ipv6_field::source, 16),
            .destination = packet.subspan(ipv6_field::destination, 16),
            .protocol = static_cast<Protocol>(packet[ipv6_field::next_header])};
  const std::size_t stated = load<std::uint16_t>(packet, ipv6_field::payload_length);
  const bool is_unstated = stated == 0 && ip.protocol != no_next_header;
  split_ip_packet(ip, packet, ipv6_header_size, is_unstated ? 0 : ipv6_header_size + stated,
                  missing);
  while (const std::size_t size = extension_size(ip)) {
    if (static_cast<ExtensionHeader>(ip.protocol) == ExtensionHeader::fragment) {
      const auto fragment = load<std::uint16_t>(ip.payload, 2);
      ip.fragment_offset = fragment & 0xfff8;
      ip.more_fragments = (fragment & 1) != 0;
    }
    ip.protocol = static_cast<Protocol>(ip.payload[0]);
    ip.header = packet.first(ip.header.size() + size);
    ip.payload = ip.payload.subspan(size);
    ip.payload_length -= size;
  }
  return ip;
}

}  // namespace

std::optional<IpView> view_ip(const LinkFrame& link, std::size_t missing) {
  if (!link.is_ip()) return std::nullopt;
  switch (ip_version(link.payload)) {
    case 4: return view_ipv4(link.payload, missing);
    case 6: return view_ipv6(link.payload, missing);
    default: return std::nullopt;
  }
}

void append_address(std::string& out, Bytes address) {
  if (address.size() == 4) {
    append(out, "{}.{}.{}.{}", address[0], address[1], address[2], address[3]);
  } else {
    out += to_string(Ipv6Address{ReadCursor(address).read_array<16>()});
  }
}

}  // namespace bloat::trace
