// The schema of compact frames (docs/compact-framing.md), for both the writer and the reader.
//
// A visitor offers the calls below. A reader ignores `written`, and takes members in any order.
//
//   member(name, value, written)          A number, a flag, a word, an address or octets.
//   group(name, selector, choice, body)   A map that is there if selector == choice.
//   group(name, optional, body)           A map that is there if the optional has a value.
//   groups(name, list, body)              A list of maps, left out if it is empty.
#pragma once

#include "bloat/codec/types.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::compact {

/// Every frame begins with this member.
inline constexpr std::string_view version_name = "bloat";
inline constexpr std::uint8_t version = 1;

/// What the first frame of a packet says, beside its part of the payload.
struct Head {
  /// Either the packet's headers are in `datagram`, or all of it is payload.
  bool described = false;
  std::optional<Layer> wrapped;
  vocabulary::Datagram datagram;
  /// CRC-32 of the whole binary packet.
  std::uint32_t crc = 0;
};

/// A frame's part of the payload.
struct Part {
  /// The sender's number for a packet that takes several frames.
  std::optional<std::uint16_t> packet;
  std::uint32_t offset = 0;
  bool more = false;
  Bytes payload;
};

void walk_ethernet(auto& v, auto& ethernet) {
  v.member("destination", ethernet.destination);
  v.member("source", ethernet.source);
  v.groups(vocabulary::VlanTag::name.text, ethernet.tags, [&v](auto& tag) {
    v.member("type", tag.type);
    v.member("priority", tag.priority, tag.priority.value != 0);
    v.member("dei", tag.drop_eligible, tag.drop_eligible);
    v.member("id", tag.id);
  });
  v.member("trailer", ethernet.trailer, ethernet.trailer.has_value());
}

void walk_checksum(auto& v, auto& checksum) {
  v.member(vocabulary::ChecksumElement::name.text, checksum.binary, checksum.binary.has_value());
}

void walk_ip(auto& v, auto& ip, vocabulary::Transport transport) {
  v.member("tos", ip.tos, ip.tos.octet() != 0);
  v.member("id", ip.id);
  v.member("df", ip.df, ip.df == vocabulary::Fragmenting::dont);
  v.member("ttl", ip.ttl);
  v.member("protocol", ip.protocol, transport == vocabulary::Transport::none);
  walk_checksum(v, ip.checksum);
  v.member("source", ip.source);
  v.member("destination", ip.destination);
  v.member("options", ip.options, !ip.options.empty());
}

void walk_tcp(auto& v, auto& tcp) {
  // A list that begins with its end stands for none.
  const bool has_options =
      !tcp.options.empty() && !std::holds_alternative<vocabulary::TcpEnd>(tcp.options.front());
  v.member("src", tcp.source);
  v.member("dest", tcp.destination);
  v.member("sequence", tcp.sequence);
  v.member("acknowledgement", tcp.acknowledgement);
  v.member("control", tcp.control);
  v.member("window", tcp.window);
  walk_checksum(v, tcp.checksum);
  v.member("urgent", tcp.urgent, tcp.urgent != 0);
  v.member("options", tcp.options, has_options);
}

void walk_udp(auto& v, auto& udp) {
  v.member("src", udp.source);
  v.member("dest", udp.destination);
  walk_checksum(v, udp.checksum);
}

void walk_head(auto& v, auto& head) {
  using namespace vocabulary;
  auto& datagram = head.datagram;
  auto& transport = datagram.transport;
  v.member("wrapped", head.wrapped, head.wrapped.has_value());
  v.group(EthernetElement::name.text, datagram.ip.ethernet,
          [&] { walk_ethernet(v, *datagram.ip.ethernet); });
  v.group(IpHeader::root.text, head.described, true, [&] { walk_ip(v, datagram.ip, transport); });
  v.group(TcpHeader::root.text, transport, Transport::tcp, [&] { walk_tcp(v, datagram.tcp); });
  v.group(UdpHeader::root.text, transport, Transport::udp, [&] { walk_udp(v, datagram.udp); });
  v.member("crc", head.crc);
}

void walk_part(auto& v, auto& part) {
  v.member("packet", part.packet, part.packet.has_value());
  v.member("offset", part.offset, part.offset != 0);
  v.member("mf", part.more, part.more);
  v.member(vocabulary::payload_name.text, part.payload, !part.payload.empty());
}

/// Written as text.
template <class T>
concept Address = std::same_as<T, Ipv4Address> || std::same_as<T, MacAddress>;

/// Written as the octets of a binary header.
template <class T>
concept Options = std::same_as<T, vocabulary::IpOptions> || std::same_as<T, vocabulary::TcpOptions>;

constexpr std::string_view word_for(Layer layer) { return layer == Layer::ip ? "ip" : "ethernet"; }

}  // namespace bloat::compact
