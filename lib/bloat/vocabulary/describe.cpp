#include "bloat/packet/ethernet.hpp"
#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/datagram.hpp"
#include "bloat/vocabulary/options.hpp"

namespace bloat::vocabulary {
namespace {

/// The packet's `own` checksum, unless it is the one that the receiver will compute. `sum` has seen
/// all that the checksum covers, `own` included.
std::optional<std::uint16_t> unless_right(std::uint16_t own, const InternetChecksum& sum,
                                          Protocol protocol = {}) {
  // 0 and 65535 both verify, but computing gives only one of them.
  const bool is_other_zero = own == 0xffff && protocol != Protocol::udp;
  if (sum.value() == 0 && !is_other_zero) return std::nullopt;
  return own;
}

InternetChecksum transport_sum(const IpHeader& ip, Bytes segment) {
  return pseudo_header_sum(ip.source, ip.destination, ip.protocol, segment.size()).add(segment);
}

bool describe_tcp(Bytes segment, Datagram& out) {
  TcpHeader& tcp = out.tcp;
  ReadCursor in(segment);
  tcp.source = Port{in.read<std::uint16_t>()};
  tcp.destination = Port{in.read<std::uint16_t>()};
  tcp.sequence = in.read<std::uint32_t>();
  tcp.acknowledgement = in.read<std::uint32_t>();
  const auto bits = in.read<std::uint16_t>();
  tcp.control = TcpControl::from_bits(bits);
  tcp.window = in.read<std::uint16_t>();
  const auto checksum = in.read<std::uint16_t>();
  tcp.urgent = in.read<std::uint16_t>();

  constexpr std::uint16_t reserved_bits = 0x0e00;
  const std::size_t header_size = std::size_t{4} * (bits >> 12);
  if (header_size < tcp_header_size || (bits & reserved_bits) != 0) return false;
  const Bytes options = in.take(header_size - tcp_header_size);
  if (!in.ok() || !describe_options(options, tcp.options)) return false;

  tcp.checksum = {{}, unless_right(checksum, transport_sum(out.ip, segment))};
  out.transport = Transport::tcp;
  out.payload = in.rest();
  return true;
}

bool describe_udp(Bytes segment, Datagram& out) {
  UdpHeader& udp = out.udp;
  ReadCursor in(segment);
  udp.source = Port{in.read<std::uint16_t>()};
  udp.destination = Port{in.read<std::uint16_t>()};
  const auto length = in.read<std::uint16_t>();
  const auto checksum = in.read<std::uint16_t>();
  if (!in.ok() || length != length_field(segment.size())) return false;

  udp.checksum = {{checksum}, {}};
  if (udp.has_checksum()) {
    udp.checksum.binary = unless_right(checksum, transport_sum(out.ip, segment), Protocol::udp);
  }
  out.transport = Transport::udp;
  out.payload = in.rest();
  return true;
}

}  // namespace

bool describe_ipv4(Bytes packet, Datagram& out) {
  IpHeader& ip = out.ip;
  ReadCursor in(packet);
  const auto version_and_words = in.read<std::uint8_t>();
  ip.tos = TypeOfService::from_octet(in.read<std::uint8_t>());
  const auto length = in.read<std::uint16_t>();
  ip.id = in.read<std::uint16_t>();
  const auto flags_and_offset = in.read<std::uint16_t>();
  ip.ttl = in.read<std::uint8_t>();
  ip.protocol = Protocol{in.read<std::uint8_t>()};
  const auto checksum = in.read<std::uint16_t>();
  ip.source = {in.read_array<4>()};
  ip.destination = {in.read_array<4>()};

  const std::size_t header_size = std::size_t{4} * (version_and_words & 15);
  if (version_and_words >> 4 != 4 || header_size < ipv4_header_size) return false;
  if (length != length_field(packet.size())) return false;
  if ((flags_and_offset & ~ipv4_dont_fragment) != 0) return false;
  const Bytes options = in.take(header_size - ipv4_header_size);
  if (!in.ok() || !describe_options(options, ip.options)) return false;

  ip.binary_id.reset();
  ip.df = flags_and_offset != 0 ? Fragmenting::dont : Fragmenting::may;
  ip.mf = Sequel::last;
  ip.offset = {};
  ip.checksum = {{}, unless_right(checksum, InternetChecksum().add(packet.first(header_size)))};
  ip.ethernet.reset();

  if (ip.protocol == Protocol::tcp) return describe_tcp(in.rest(), out);
  if (ip.protocol == Protocol::udp) return describe_udp(in.rest(), out);
  out.transport = Transport::none;
  out.payload = in.rest();
  return true;
}

bool describe_ethernet(Bytes frame, Datagram& out) {
  const std::optional<EthernetFrame> parsed = parse_ethernet(frame);
  if (!parsed || parsed->header.type != EtherType::ipv4 ||
      parsed->header.encapsulation != Encapsulation::ethernet2) {
    return false;
  }
  ReadCursor lengths(parsed->payload);
  lengths.take(ipv4_field::total_length);
  ReadCursor in(parsed->payload);
  const Bytes packet = in.take(lengths.read<std::uint16_t>());
  const Bytes trailer = in.rest();
  if (trailer.size() > Hex::static_capacity || !describe_ipv4(packet, out)) return false;

  EthernetElement& ethernet =
      out.ip.ethernet.emplace(EthernetElement{parsed->header.destination, parsed->header.source});
  if (!trailer.empty()) ethernet.trailer.emplace(trailer.begin(), trailer.end());
  for (ReadCursor tags(parsed->tags); !tags.rest().empty();) {
    if (ethernet.tags.size() == ethernet.tags.capacity()) return false;
    VlanTag& tag = ethernet.tags.emplace_back();
    tag.type = EtherType{tags.read<std::uint16_t>()};
    const auto control = tags.read<std::uint16_t>();
    tag.priority.value = control >> 13;
    tag.drop_eligible = (control >> 12 & 1) != 0;
    tag.id.value = control & 0xfff;
  }
  return true;
}

}  // namespace bloat::vocabulary
