#include "bloat/trace/frame/frame_fields.hpp"
#include "bloat/vocabulary/describe.hpp"
#include "bloat/vocabulary/options.hpp"

namespace bloat::trace {
namespace {

using vocabulary::Hex;
using vocabulary::Transport;

Hex hex_of(Bytes octets) { return {octets.begin(), octets.end()}; }

/// False if the header is too long to describe.
bool describe_link(LinkType link_type, const LinkFrame& link, FrameFields& out) {
  if (link.header.empty()) return true;
  LinkHeader header;
  Bytes rest = link.header;
  const auto ethernet = link_type == LinkType::ethernet ? parse_ethernet(rest) : std::nullopt;
  if (ethernet) {
    header.destination = link.destination;
    header.source = link.source;
    if (!copy_tags(*ethernet, header.tags)) return false;
    const std::size_t size = ethernet_header_size + ethernet->tags.size();
    header.type = EtherType{load<std::uint16_t>(rest, size - 2)};
    rest = rest.subspan(size);
  }
  if (rest.size() > Hex::static_capacity) return false;
  if (!rest.empty()) header.data = hex_of(rest);
  out.link = header;
  return true;
}

void describe_ipv4_header(const IpView& ip, FrameFields& out) {
  using vocabulary::MoreFragments;
  const Ipv4View view = ip.v4();
  vocabulary::IpHeader& header = out.datagram.ip;
  out.network = Network::ipv4;
  copy_fields(view, header);
  header.mf = ip.more_fragments ? MoreFragments::more : MoreFragments::last;
  header.offset.value = ip.fragment_offset / 8;
  out.binary.ip_reserved = view.reserved_flag();
  if (!vocabulary::describe_options(view.options(), header.options)) {
    header.options.clear();
    out.binary.ip_options = hex_of(view.options());
  }
  if (view.total_length() != length_field(ip.packet().size())) {
    out.binary.ip_length = view.total_length();
  }
}

void describe_ipv6_header(const IpView& ip, FrameFields& out) {
  const Ipv6View view = ip.v6();
  out.network = Network::ipv6;
  out.datagram.ip = {};  // The text of a TCP or UDP element is summed with these addresses.
  out.ipv6 = {.traffic_class = view.traffic_class(),
              .flow_label = {view.flow_label()},
              .next_header = view.next_header(),
              .hop_limit = view.hop_limit(),
              .source = {view.source()},
              .destination = {view.destination()}};
  out.extensions = ip.header.subspan(ipv6_header_size);
  if (view.payload_length() != length_field(ip.packet().size() - ipv6_header_size)) {
    out.binary.ip_length = view.payload_length();
  }
}

// Each of the next two returns the packet's own checksum.

std::uint16_t describe_tcp_header(const TcpView& tcp, FrameFields& out) {
  vocabulary::TcpHeader& header = out.datagram.tcp;
  out.datagram.transport = Transport::tcp;
  out.datagram.payload = tcp.payload();
  copy_fields(tcp, header);
  header.checksum = {};
  out.binary.tcp_reserved.value = tcp.reserved();
  if (!tcp.is_whole()) out.binary.tcp_offset = {static_cast<std::uint16_t>(tcp.header_size() / 4)};
  if (tcp.options().size() % 4 != 0 || !describe_options(tcp.options(), header.options)) {
    header.options = {vocabulary::TcpEnd{}};
    out.binary.tcp_options = hex_of(tcp.options());
  }
  return tcp.checksum();
}

std::uint16_t describe_udp_header(const UdpView& udp, FrameFields& out) {
  out.datagram.transport = Transport::udp;
  out.datagram.payload = udp.payload();
  copy_fields(udp, out.datagram.udp);
  if (udp.length() != length_field(udp.datagram.size())) out.binary.udp_length = udp.length();
  return udp.checksum();
}

/// A header that is cut behind its ports is filled up with zeros.
std::uint16_t describe_transport(const IpView& ip, FrameFields& out) {
  const bool is_tcp = ip.protocol == Protocol::tcp;
  const std::size_t fixed_size = is_tcp ? tcp_header_size : udp_header_size;
  std::array<std::uint8_t, tcp_header_size> filled{};
  Bytes segment = ip.payload;
  if (segment.size() < fixed_size) {
    out.binary.cut = segment.size();
    std::ranges::copy(segment, filled.begin());
    segment = Bytes(filled).first(fixed_size);
  }
  const std::uint16_t checksum =
      is_tcp ? describe_tcp_header({segment}, out) : describe_udp_header({segment}, out);
  if (out.binary.cut) out.datagram.payload = {};
  return checksum;
}

void keep_if_wrong(vocabulary::ChecksumElement& checksum, std::uint16_t own) {
  checksum.binary = own == checksum.text.value ? std::nullopt : std::optional(own);
}

void describe_ip(const IpView& ip, FrameFields& out) {
  vocabulary::Datagram& datagram = out.datagram;
  ip.is_ipv6 ? describe_ipv6_header(ip, out) : describe_ipv4_header(ip, out);
  datagram.payload = ip.payload;
  out.trailer = ip.trailer;
  const std::uint16_t checksum = ip.ports().empty() ? 0 : describe_transport(ip, out);

  BinaryHeaders headers;
  assemble_frame_headers(out, headers);  // Computes the lengths and checksums.
  if (!ip.is_ipv6) keep_if_wrong(datagram.ip.checksum, ip.v4().checksum());
  if (datagram.transport == Transport::tcp) keep_if_wrong(datagram.tcp.checksum, checksum);
  if (datagram.transport == Transport::udp) keep_if_wrong(datagram.udp.checksum, checksum);
}

}  // namespace

void describe_frame(LinkType link_type, Bytes frame, FrameFields& out) {
  out.link.reset();
  out.network = Network::none;
  out.datagram.transport = Transport::none;
  out.datagram.payload = frame;
  out.extensions = out.trailer = {};
  out.binary = {};

  const auto link = parse_link(link_type, frame);
  if (!link || !describe_link(link_type, *link, out)) return;
  out.datagram.payload = link->payload;
  if (const auto ip = view_ip(*link)) describe_ip(*ip, out);
}

}  // namespace bloat::trace
