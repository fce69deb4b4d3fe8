#include "bloat/packet/ip.hpp"
#include "bloat/trace/frame/folding.hpp"
#include "bloat/trace/frame/ip_view.hpp"
#include "bloat/vocabulary/options.hpp"

namespace bloat::trace {
namespace {

using vocabulary::Hex;
using vocabulary::Transport;

constexpr std::size_t vlan_tag_size = 4;
constexpr Protocol experimental_protocol{253};

Hex hex_of(Bytes octets) { return {octets.begin(), octets.end()}; }

/// False if the header is too long to describe.
bool unfold_link(LinkType link_type, const LinkFrame& link, Unfolded& out) {
  if (link.header.empty()) return true;
  LinkHeader header;
  ReadCursor in(link.header);
  if (link_type == LinkType::ethernet) {
    header.destination = {in.read_array<6>()};
    header.source = {in.read_array<6>()};
    const std::size_t type_at = link.length_at.value_or(link.header.size() - 2);
    while (link.header.size() - in.rest().size() + vlan_tag_size <= type_at) {
      if (header.tags.size() == header.tags.capacity()) return false;
      const EtherType type{in.read<std::uint16_t>()};
      const auto control = in.read<std::uint16_t>();
      header.tags.push_back({type,
                             {static_cast<std::uint16_t>(control >> 13)},
                             (control >> 12 & 1) != 0,
                             {static_cast<std::uint16_t>(control & 0xfff)}});
    }
    header.type = EtherType{in.read<std::uint16_t>()};
  }
  if (in.rest().size() > Hex::static_capacity) return false;
  if (!in.rest().empty()) header.data = hex_of(in.rest());
  out.link = header;
  return true;
}

/// Headers without options or payload, and with nothing in them that the vocabulary would refuse.
class PlainHeaders {
 public:
  PlainHeaders(const IpView& ip, Transport transport) {
    if (!ip.is_ipv6) std::copy_n(ip.header.begin(), ipv4_header_size, octets_.begin());
    const MutableBytes segment = MutableBytes(octets_).subspan(ipv4_header_size);
    size_ = ipv4_header_size + fixed_header_size(transport);
    std::copy_n(ip.payload.begin(), std::min(ip.payload.size(), fixed_header_size(transport)),
                segment.begin());
    std::ranges::copy(segment, as_captured_.begin());

    octets_[0] = 4 << 4 | ipv4_header_size / 4;
    store<std::uint16_t>(octets_, ipv4_field::total_length, size_);
    store<std::uint16_t>(octets_, ipv4_field::flags,
                         load<std::uint16_t>(octets_, ipv4_field::flags) & ipv4_dont_fragment);
    octets_[ipv4_field::protocol] =
        vocabulary::number_of(transport == Transport::none ? experimental_protocol : ip.protocol);
    if (transport == Transport::tcp) {
      segment[tcp_field::offset] = tcp_header_size / 4 << 4 | (segment[tcp_field::offset] & 1);
    } else {
      store<std::uint16_t>(segment, udp_field::length, udp_header_size);
    }
  }

  [[nodiscard]] Bytes packet() const { return Bytes(octets_).first(size_); }
  /// The TCP or UDP header as it was, filled up with zeros.
  [[nodiscard]] Bytes transport() const { return as_captured_; }

 private:
  std::array<std::uint8_t, ipv4_header_size + tcp_header_size> octets_{};
  std::array<std::uint8_t, tcp_header_size> as_captured_{};
  std::size_t size_ = 0;
};

void unfold_ipv4(const IpView& ip, Unfolded& out) {
  vocabulary::IpHeader& header = out.datagram.ip;
  out.network = Network::ipv4;
  header.protocol = ip.protocol;
  header.mf = ip.more_fragments ? vocabulary::Sequel::more : vocabulary::Sequel::last;
  header.offset.value = ip.fragment_offset / 8;
  out.binary.ip_reserved = (load<std::uint16_t>(ip.header, ipv4_field::flags) & ipv4_reserved) != 0;
  const Bytes options = ip.header.subspan(ipv4_header_size);
  if (!vocabulary::describe_options(options, header.options)) {
    header.options.clear();
    out.binary.ip_options = hex_of(options);
  }
  const auto stated = load<std::uint16_t>(ip.header, ipv4_field::total_length);
  if (stated != length_field(ip.packet().size())) out.binary.ip_length = stated;
}

void unfold_ipv6(const IpView& ip, Unfolded& out) {
  out.network = Network::ipv6;
  ReadCursor in(ip.header);
  const auto word = in.read<std::uint32_t>();
  out.ipv6.traffic_class = word >> 20;
  out.ipv6.flow_label.value = word & FlowLabel::max;
  const auto stated = in.read<std::uint16_t>();
  out.ipv6.next_header = Protocol{in.read<std::uint8_t>()};
  out.ipv6.hop_limit = in.read<std::uint8_t>();
  out.ipv6.source.octets = in.read_array<16>();
  out.ipv6.destination.octets = in.read_array<16>();
  out.extensions = in.rest();
  if (stated != length_field(ip.packet().size() - ipv6_header_size)) out.binary.ip_length = stated;
}

/// Returns the size of the header in `segment`.
std::size_t unfold_tcp(Bytes segment, Bytes fixed, Unfolded& out) {
  const std::size_t stated = stated_tcp_header_size(fixed);
  const std::size_t size = std::min(std::max(stated, tcp_header_size), segment.size());
  const Bytes options =
      size > tcp_header_size ? segment.first(size).subspan(tcp_header_size) : Bytes();
  out.binary.tcp_reserved.value = fixed[tcp_field::offset] >> 1 & 7;
  if (stated != tcp_header_size + options.size()) {
    out.binary.tcp_offset = {static_cast<std::uint16_t>(stated / 4)};
  }
  vocabulary::TcpOptions listed;
  if (options.size() % 4 == 0 && vocabulary::describe_options(options, listed)) {
    out.datagram.tcp.options = listed;
  } else {
    out.binary.tcp_options = hex_of(options);
  }
  return size;
}

std::size_t unfold_udp(Bytes segment, Bytes fixed, Unfolded& out) {
  const auto stated = load<std::uint16_t>(fixed, udp_field::length);
  if (stated != length_field(std::max(segment.size(), udp_header_size))) {
    out.binary.udp_length = stated;
  }
  return std::min(udp_header_size, segment.size());
}

void keep_if_wrong(vocabulary::ChecksumElement& checksum, std::uint16_t own) {
  checksum.binary = own == checksum.text.value ? std::nullopt : std::optional(own);
}

void unfold_ip(const IpView& ip, Unfolded& out) {
  vocabulary::Datagram& datagram = out.datagram;
  const Transport transport = !ip.has_ports()                ? Transport::none
                              : ip.protocol == Protocol::tcp ? Transport::tcp
                                                             : Transport::udp;
  const PlainHeaders plain(ip, transport);
  if (!vocabulary::describe_ipv4(plain.packet(), datagram)) std::abort();
  ip.is_ipv6 ? unfold_ipv6(ip, out) : unfold_ipv4(ip, out);

  std::size_t header_size = 0;
  if (transport == Transport::tcp) header_size = unfold_tcp(ip.payload, plain.transport(), out);
  if (transport == Transport::udp) header_size = unfold_udp(ip.payload, plain.transport(), out);
  if (header_size < fixed_header_size(transport)) out.binary.cut = header_size;
  datagram.payload = ip.payload.subspan(header_size);
  out.trailer = ip.trailer;

  FoldedHeaders headers;
  fold_headers(out, headers);
  datagram.ip.checksum.binary.reset();
  if (!ip.is_ipv6) {
    keep_if_wrong(datagram.ip.checksum, load<std::uint16_t>(ip.header, ipv4_field::checksum));
  }
  if (transport == Transport::tcp) {
    keep_if_wrong(datagram.tcp.checksum,
                  load<std::uint16_t>(plain.transport(), tcp_field::checksum));
  } else if (transport == Transport::udp) {
    keep_if_wrong(datagram.udp.checksum,
                  load<std::uint16_t>(plain.transport(), udp_field::checksum));
  }
}

}  // namespace

void unfold(LinkType link_type, Bytes frame, Unfolded& out) {
  out.link.reset();
  out.network = Network::none;
  out.datagram.transport = Transport::none;
  out.datagram.payload = frame;
  out.extensions = out.trailer = {};
  out.binary = {};

  const auto link = parse_link(link_type, frame);
  if (!link || !unfold_link(link_type, *link, out)) return;
  out.datagram.payload = link->payload;
  if (const auto ip = view_ip(*link)) unfold_ip(*ip, out);
}

}  // namespace bloat::trace
