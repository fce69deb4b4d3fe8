// The lines of IPv4, IPv6 and UDP.
#include "bloat/trace/protocols/ip_summary.hpp"

namespace bloat::trace {
namespace {

void summarise_header_fields(Line& line, const IpView& ip) {
  if (ip.is_ipv6) {
    return line("(class 0x", HexNumber{ip.traffic_class(), 2}, ", flowlabel 0x",
                HexNumber{ip.id(), 5}, ", hlim ", ip.hop_limit(), ", next-header ",
                static_cast<std::uint8_t>(ip.v6().next_header()), ", payload length ",
                ip.header.size() + ip.payload_length - ipv6_header_size, ") ");
  }
  const bool dont_fragment = ip.v4().dont_fragment();
  line("(tos 0x", HexNumber{ip.traffic_class()}, ", ttl ", ip.hop_limit(), ", id ", ip.id(),
       ", offset ", ip.fragment_offset, ", flags [", ip.more_fragments ? "+" : "",
       dont_fragment ? "DF" : "", ip.more_fragments || dont_fragment ? "" : "none", "], proto ",
       static_cast<std::uint8_t>(ip.protocol), ", length ", ip.header.size() + ip.payload_length,
       ") ");
}

void summarise_addresses(Line& line, const IpView& ip, OctetView ports) {
  constexpr std::string_view green = "\x1b[32m", cyan = "\x1b[36m";
  const auto endpoint = [&](std::string_view colour, const IpAddress& address, Field16 port) {
    line.colour(colour);
    port.is_present ? line(address, ".", port) : line(address);
    line.colour();
  };
  endpoint(green, ip.source(), ports.u16(0));
  line(" > ");
  endpoint(cyan, ip.destination(), ports.u16(2));
  line(": ");
}

void summarise_routing_header(Line& line, OctetView header) {
  constexpr std::uint8_t source_route = 0, mobile = 2, segment_routing = 4;
  const std::uint8_t type = header.u8(2);
  line("RT6 (len=", header.u8(1), ", type=", type, type == source_route ? " [Deprecated]" : "",
       ", segleft=", header.u8(3));
  if (type == segment_routing)
    line(", last-entry=", header.u8(4), ", tag=", HexNumber{header.u16(6)});
  if (type == source_route || type == mobile || type == segment_routing) {
    for (std::size_t i = 0; header.ipv6(8 + 16 * i).is_present; ++i) {
      line(", [", i, "]", header.ipv6(8 + 16 * i));
    }
  }
  line(") ");
}

void summarise_extensions(Line& line, const IpView& ip) {
  Protocol type = ip.v6().next_header();
  Bytes rest = ip.header.subspan(ipv6_header_size);
  while (const auto extension = Ipv6ExtensionView::parse(type, rest)) {
    rest = rest.subspan(extension->header.size());
    if (type == Protocol::hop_by_hop) line("HBH ");
    if (type == Protocol::destination_options) line("DSTOPT ");
    if (type == Protocol::routing) summarise_routing_header(line, {extension->header});
    if (type == Protocol::fragment) {
      line("frag (", extension->fragment_offset(), "|", rest.size() + ip.payload_length,
           extension->fragment_offset() == 0 ? ") " : ")");
    }
    type = extension->next_header();
  }
}

void summarise_udp(Line& line, const Message& datagram) {
  line.protocol = "udp";
  const auto udp = UdpView::parse(datagram.octets);
  if (!line.require(udp.has_value()) || !udp) return;
  const std::size_t stated = udp->length();
  if (stated < udp_header_size && datagram.length <= max_ipv4_size) {
    return line("truncated-udplength ", stated);
  }
  const Message payload = payload_of(*udp, datagram);
  const Dissector* const dissector = line.style.quiet ? nullptr : dissector_for(*udp);
  if (dissector != nullptr && dissector->summarise != nullptr) {
    return dissector->summarise(line, payload);
  }
  if (stated > datagram.length && !datagram.ip->more_fragments) {
    return line("UDP, bad length ", stated - udp_header_size, " > ", payload.length);
  }
  // A first fragment states the length of the whole datagram.
  line("UDP, length ", stated < udp_header_size ? payload.length : stated - udp_header_size);
}

/// RFC 4302. Returns the protocol behind the header, and takes the header off `message`.
Protocol summarise_authentication(Line& line, Message& message) {
  constexpr std::size_t fixed_size = 12;
  line.protocol = "ah";
  const std::size_t size = std::max(fixed_size, std::size_t{4} * (message.u8(1) + 2));
  const Field<Bytes> check = message.exactly(fixed_size, size - fixed_size);
  line.require(check.is_present);
  line("AH(spi=0x", HexNumber{message.u32(4), 8}, ",seq=0x", HexNumber{message.u32(8)}, ",icv=0x",
       HexOctets{check}, "): ");
  const Protocol next{message.u8(0).value};
  message = message.behind(size);
  return next;
}

/// What daemons send to say that they are there.
bool is_daemon_notice(const IpView& ip) {
  return ip.protocol == Protocol::no_next_header && ip.destination().is_unspecified();
}

void summarise_ip_payload(Line& line, Protocol protocol, const Message& payload) {
  if (protocol == Protocol::tcp) return summarise_tcp(line, payload);
  if (protocol == Protocol::udp) return summarise_udp(line, payload);
  if (const Dissector* const dissector = dissector_for(protocol)) {
    return dissector->summarise(line, payload);
  }
  if (is_daemon_notice(*payload.ip)) return line("BLOAT notice");
  if (protocol == Protocol::no_next_header) return line("no next header");
  line.protocol = "ip6";
  line.require(!payload.ip->is_ipv6 || !is_ipv6_extension(protocol));
  line(" ip-proto-", static_cast<std::uint8_t>(protocol), " ", payload.length);
}

}  // namespace

void summarise_ip(Line& line, const Message& packet) {
  const bool is_ipv6 = ip_version(packet.octets) == 6;
  line.protocol = is_ipv6 ? "ip6" : "ip";
  const auto ip = IpView::parse(packet.octets, packet.length - packet.size());
  if (!line.style.link_header) line(is_ipv6 ? "IP6 " : "IP ");
  if (!line.require(ip.has_value()) || !ip) return;
  if (const std::size_t stated = ip->header.size() + ip->payload_length; stated > packet.length) {
    line(is_ipv6 ? "truncated-ip6 - " : "truncated-ip - ", stated - packet.length,
         is_ipv6 ? " bytes missing!" : " bytes missing! ");
  }
  if (line.style.verbose) summarise_header_fields(line, *ip);

  // Ports stand by the addresses only if no other header lies between.
  const bool has_extensions = is_ipv6 && ip->header.size() > ipv6_header_size;
  summarise_addresses(line, *ip, {has_extensions ? Bytes() : ip->ports()});
  if (has_extensions) summarise_extensions(line, *ip);
  if (ip->is_later_fragment()) {
    if (!is_ipv6) line("ip-proto-", static_cast<std::uint8_t>(ip->protocol));
    return;
  }
  Message payload = payload_of(*ip, packet);
  const bool is_authenticated = ip->protocol == Protocol::authentication;
  const Protocol protocol =
      is_authenticated ? summarise_authentication(line, payload) : ip->protocol;
  if ((has_extensions || is_authenticated) && payload.size() >= 4 &&
      (protocol == Protocol::tcp || protocol == Protocol::udp)) {
    line(payload.u16(0), " > ", payload.u16(2), ": ");
  }
  summarise_ip_payload(line, protocol, payload);
}

}  // namespace bloat::trace
