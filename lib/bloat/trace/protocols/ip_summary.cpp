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
  if (type == segment_routing) {
    line(", last-entry=", header.u8(4));
    if (header.u8(5) != 0) line(", flags=0x", HexNumber{header.u8(5)});
    line(", tag=", HexNumber{header.u16(6)});
  }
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
  const Message header = message;
  const Protocol next = skip_authentication(message);
  const Field<Bytes> check =
      header.exactly(fixed_size, header.behind(fixed_size).length - message.length);
  line("AH(spi=0x", HexNumber{header.u32(4), 8}, ",seq=0x", HexNumber{header.u32(8)}, ",icv=0x");
  line.require(check.is_present);
  line(HexOctets{check}, "): ");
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
  static constexpr Names extensions = "hbhopt|43=rt6|frag6|60=dstopt";
  line.protocol = extensions[static_cast<std::uint8_t>(protocol)];
  line.require(!payload.ip->is_ipv6 || !is_ipv6_extension(protocol));
  line(" ip-proto-", static_cast<std::uint8_t>(protocol), " ", payload.length);
}

/// Says why a packet does not begin with a whole IP header.
void summarise_bad_header(Line& line, const Message& packet, EtherType type) {
  const unsigned version = ip_version(packet.octets);
  const std::string_view prefix = line.style.link_header    ? ""
                                  : type == EtherType::ipv6 ? "IP6 "
                                                            : "IP ";
  line.protocol = type == EtherType::ipv6 ? "ip6" : "ip";
  line.require(packet.size() >= (type == EtherType::ipv6 ? ipv6_header_size : 1));
  if (type == EtherType::ipv6) return line(prefix, "version error: ", version, " != 6");
  if (version != 4) return line("IP", version, " (invalid)");
  const unsigned header_size = 4 * packet.u8(0).bits(0, 4);
  line(prefix);
  if (line.require(header_size < ipv4_header_size)) line("bad-hlen ", header_size);
}

/// The four octets of both ports, if the payload of `ip` begins with them.
Bytes ports_of(const IpView& ip) {
  const Bytes sctp = ip.payload_of(Protocol::sctp);
  return sctp.size() >= 4 ? sctp.first(4) : ip.ports();
}

}  // namespace

void summarise_ip(Line& line, const Message& packet, EtherType type) {
  const auto ip = IpView::parse(packet.octets, packet.length - packet.size());
  if (!ip) return summarise_bad_header(line, packet, type);
  const bool is_ipv6 = ip->is_ipv6;
  line.protocol = is_ipv6 ? "ip6" : "ip";
  if (!line.style.link_header) line(is_ipv6 ? "IP6 " : "IP ");
  if (const std::size_t stated = ip->header.size() + ip->payload_length; stated > packet.length) {
    line(is_ipv6 ? "truncated-ip6 - " : "truncated-ip - ", stated - packet.length,
         is_ipv6 ? " bytes missing!" : " bytes missing! ");
  }
  if (line.style.verbose) summarise_header_fields(line, *ip);

  // Ports stand by the addresses only if no other header lies between.
  const bool has_extensions = is_ipv6 && ip->header.size() > ipv6_header_size;
  summarise_addresses(line, *ip, {has_extensions ? Bytes() : ports_of(*ip)});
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
