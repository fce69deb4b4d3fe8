#include "bloat/vocabulary/describe.hpp"

#include "bloat/vocabulary/options.hpp"

namespace bloat::vocabulary {
namespace {

/// The packet's `own` checksum, unless it is the one that the receiver will compute.
std::optional<std::uint16_t> unless_computed(std::uint16_t own, const InternetChecksum& sum,
                                             Protocol protocol = {}) {
  return is_as_computed(own, sum, protocol) ? std::nullopt : std::optional(own);
}

InternetChecksum transport_sum(const IpHeader& ip, Bytes segment) {
  return pseudo_header_sum(ip.source, ip.destination, ip.protocol, segment.size()).add(segment);
}

bool describe_tcp(Bytes segment, Datagram& out) {
  const auto tcp = TcpView::parse(segment);
  if (!tcp || !tcp->is_whole() || tcp->reserved() != 0) return false;
  copy_fields(*tcp, out.tcp);
  out.tcp.checksum = {{}, unless_computed(tcp->checksum(), transport_sum(out.ip, segment))};
  out.transport = Transport::tcp;
  out.payload = tcp->payload();
  return describe_options(tcp->options(), out.tcp.options);
}

bool describe_udp(Bytes segment, Datagram& out) {
  const auto udp = UdpView::parse(segment);
  if (!udp || udp->length() != length_field(segment.size())) return false;
  copy_fields(*udp, out.udp);
  if (out.udp.has_checksum()) {
    out.udp.checksum.binary =
        unless_computed(udp->checksum(), transport_sum(out.ip, segment), Protocol::udp);
  }
  out.transport = Transport::udp;
  out.payload = udp->payload();
  return true;
}

}  // namespace

void copy_fields(const Ipv4View& view, IpHeader& ip) {
  ip.tos = TypeOfService::from_octet(view.tos());
  ip.id = view.id();
  ip.binary_id.reset();
  ip.df = view.dont_fragment() ? Fragmenting::dont : Fragmenting::may;
  ip.mf = MoreFragments::last;
  ip.offset = {};
  ip.ttl = view.ttl();
  ip.protocol = view.protocol();
  ip.checksum = {};
  ip.source = view.source();
  ip.destination = view.destination();
  ip.ethernet.reset();
}

void copy_fields(const TcpView& view, TcpHeader& tcp) {
  tcp.source = view.source();
  tcp.destination = view.destination();
  tcp.sequence = view.sequence();
  tcp.acknowledgement = view.acknowledgement();
  tcp.control = TcpControl::from_bits(view.flags());
  tcp.window = view.window();
  tcp.urgent = view.urgent();
}

void copy_fields(const UdpView& view, UdpHeader& udp) {
  udp.source = view.source();
  udp.destination = view.destination();
  udp.checksum = {{view.checksum()}, {}};
}

bool copy_tags(const EthernetFrame& frame, VlanTags& tags) {
  if (frame.tag_count() > tags.capacity()) return false;
  for (std::size_t i = 0; i < frame.tag_count(); ++i) {
    const VlanTagView tag = frame.tag(i);
    tags.push_back({tag.type(), {tag.priority()}, tag.drop_eligible(), {tag.id()}});
  }
  return true;
}

bool describe_ipv4(Bytes packet, Datagram& out) {
  const auto ip = Ipv4View::parse(packet);
  if (!ip || ip->total_length() != length_field(packet.size()) || ip->is_fragment() ||
      ip->reserved_flag() || !describe_options(ip->options(), out.ip.options)) {
    return false;
  }
  copy_fields(*ip, out.ip);
  out.ip.checksum.binary = unless_computed(ip->checksum(), InternetChecksum().add(ip->header));

  const Bytes payload = packet.subspan(ip->header.size());
  if (ip->protocol() == Protocol::tcp) return describe_tcp(payload, out);
  if (ip->protocol() == Protocol::udp) return describe_udp(payload, out);
  out.transport = Transport::none;
  out.payload = payload;
  return true;
}

bool describe_ethernet(Bytes frame, Datagram& out) {
  const std::optional<EthernetFrame> link = parse_ethernet(frame);
  if (!link || link->header.type != EtherType::ipv4 || !link->is_standard()) return false;
  const auto ip = Ipv4View::parse(link->payload);
  if (!ip || ip->total_length() > link->payload.size()) return false;
  const Bytes trailer = link->payload.subspan(ip->total_length());
  if (trailer.size() > Hex::static_capacity ||
      !describe_ipv4(link->payload.first(ip->total_length()), out)) {
    return false;
  }
  EthernetElement& ethernet =
      out.ip.ethernet.emplace(EthernetElement{link->header.destination, link->header.source});
  if (!trailer.empty()) ethernet.trailer.emplace(trailer.begin(), trailer.end());
  return copy_tags(*link, ethernet.tags);
}

}  // namespace bloat::vocabulary
