#include "bloat/trace/append.hpp"
#include "bloat/trace/frame/frame_fields.hpp"

namespace bloat::trace {
namespace {

using vocabulary::number_of;
using vocabulary::Transport;

MutableBytes span_of(auto& list) { return {list.data(), list.size()}; }

void add_hex(BinaryHeaders::Octets& header, std::size_t fixed_size,
             const std::optional<vocabulary::Hex>& options) {
  if (!options) return;
  header.resize(fixed_size);
  header.insert(header.end(), options->begin(), options->end());
}

/// Lets the vocabulary lay out both headers, without the payload.
void assemble_headers(FrameFields& fields, BinaryHeaders& out) {
  vocabulary::Datagram& datagram = fields.datagram;
  thread_local Buffer space;
  const Bytes payload = std::exchange(datagram.payload, {});
  const Bytes both = vocabulary::assemble(datagram, space);
  datagram.payload = payload;
  const auto middle = both.begin() + std::ptrdiff_t{4} * (both[0] & 15);
  out.network.assign(both.begin(), middle);
  out.transport.assign(middle, both.end());
  add_hex(out.network, ipv4_header_size, fields.binary.ip_options);
  if (datagram.transport == Transport::tcp) {
    add_hex(out.transport, tcp_header_size, fields.binary.tcp_options);
  }
}

/// `sum` has seen all that the checksum covers but `header`.
void settle_checksum(vocabulary::ChecksumElement& checksum, InternetChecksum sum,
                     MutableBytes header, std::size_t at, Bytes payload = {}) {
  store<std::uint16_t>(header, at, 0);
  checksum.text = {sum.add(header).add(payload).value()};
  store<std::uint16_t>(header, at, checksum.binary.value_or(checksum.text.value));
}

InternetChecksum pseudo_header_of(const FrameFields& fields, Protocol protocol, std::size_t size) {
  const vocabulary::IpHeader& ip = fields.datagram.ip;
  if (fields.network == Network::ipv4) {
    return pseudo_header_sum(ip.source, ip.destination, protocol, size);
  }
  InternetChecksum addresses;
  addresses.add(fields.ipv6.source.octets).add(fields.ipv6.destination.octets);
  return pseudo_header_sum(addresses, protocol, size);
}

void finish_tcp(FrameFields& fields, MutableBytes header) {
  vocabulary::TcpHeader& tcp = fields.datagram.tcp;
  const BinaryFields& binary = fields.binary;
  const Bytes payload = fields.datagram.payload;
  tcp.words.value = binary.tcp_offset ? binary.tcp_offset->value : header.size() / 4;
  tcp.padding = {};
  header[tcp_field::offset] =
      tcp.words.value << 4 | binary.tcp_reserved.value << 1 | (header[tcp_field::offset] & 1);
  settle_checksum(tcp.checksum,
                  pseudo_header_of(fields, Protocol::tcp, header.size() + payload.size()), header,
                  tcp_field::checksum, payload);
}

void finish_udp(FrameFields& fields, MutableBytes header) {
  vocabulary::UdpHeader& udp = fields.datagram.udp;
  const Bytes payload = fields.datagram.payload;
  const std::size_t size = header.size() + payload.size();
  udp.total_length.value = fields.binary.udp_length.value_or(length_field(size));
  store<std::uint16_t>(header, udp_field::length, udp.total_length.value);
  if (udp.has_checksum()) {
    settle_checksum(udp.checksum, pseudo_header_of(fields, Protocol::udp, size), header,
                    udp_field::checksum, payload);
    udp.checksum.text.value = checksum_field(Protocol::udp, udp.checksum.text.value);
  }
  store<std::uint16_t>(header, udp_field::checksum,
                       udp.checksum.binary.value_or(udp.checksum.text.value));
}

void finish_ipv4(FrameFields& fields, MutableBytes header, std::size_t payload_size) {
  vocabulary::IpHeader& ip = fields.datagram.ip;
  ip.words.value = header.size() / 4;
  ip.padding = {};
  ip.total_length.value =
      fields.binary.ip_length.value_or(length_field(header.size() + payload_size));
  header[0] = 4 << 4 | ip.words.value;
  store<std::uint16_t>(header, ipv4_field::total_length, ip.total_length.value);
  store<std::uint16_t>(header, ipv4_field::flags,
                       load<std::uint16_t>(header, ipv4_field::flags) | ip.offset.value |
                           (ip.mf == vocabulary::MoreFragments::more ? ipv4_more_fragments : 0) |
                           (fields.binary.ip_reserved ? ipv4_reserved : 0));
  settle_checksum(ip.checksum, {}, header, ipv4_field::checksum);
}

void write_ipv6(FrameFields& fields, MutableBytes header, std::size_t payload_size) {
  Ipv6Header& ip = fields.ipv6;
  ip.payload_length.value =
      fields.binary.ip_length.value_or(length_field(fields.extensions.size() + payload_size));
  WriteCursor out(header);
  out.write<std::uint32_t>(6U << 28 | ip.traffic_class << 20 | ip.flow_label.value);
  out.write<std::uint16_t>(ip.payload_length.value);
  out.write<std::uint8_t>(number_of(ip.next_header));
  out.write<std::uint8_t>(ip.hop_limit);
  out.append(ip.source.octets);
  out.append(ip.destination.octets);
}

void append_link_header(Buffer& frame, LinkHeader& link) {
  std::array<std::uint8_t, 128> space{};
  WriteCursor out(space);
  if (link.destination) out.append(link.destination->octets);
  if (link.source) out.append(link.source->octets);
  for (const vocabulary::VlanTag& tag : link.tags) {
    out.write<std::uint16_t>(number_of(tag.type));
    out.write<std::uint16_t>(tag.priority.value << 13 | tag.drop_eligible << 12 | tag.id.value);
  }
  if (link.type) out.write<std::uint16_t>(number_of(*link.type));
  if (link.data) out.append(span_of(*link.data));
  append_octets(frame, out.written());
}

}  // namespace

void assemble_frame_headers(FrameFields& fields, BinaryHeaders& out) {
  const Transport transport = fields.datagram.transport;
  assemble_headers(fields, out);
  if (transport == Transport::tcp) finish_tcp(fields, span_of(out.transport));
  if (transport == Transport::udp) finish_udp(fields, span_of(out.transport));
  if (fields.binary.cut) {
    out.transport.resize(std::min<std::size_t>(*fields.binary.cut, out.transport.size()));
  }
  const std::size_t payload_size = out.transport.size() + fields.datagram.payload.size();
  if (fields.network == Network::ipv4) {
    finish_ipv4(fields, span_of(out.network), payload_size);
  } else {
    out.network.resize(ipv6_header_size);
    write_ipv6(fields, span_of(out.network), payload_size);
  }
}

void assemble_frame(FrameFields& fields, Buffer& frame) {
  frame.clear();
  if (fields.link) append_link_header(frame, *fields.link);
  if (fields.network != Network::none) {
    BinaryHeaders headers;
    assemble_frame_headers(fields, headers);
    append_octets(frame, span_of(headers.network));
    append_octets(frame, fields.extensions);
    append_octets(frame, span_of(headers.transport));
  }
  append_octets(frame, fields.datagram.payload);
  append_octets(frame, fields.trailer);
}

}  // namespace bloat::trace
