// A captured frame in the vocabulary's terms, with what traces add to them.
//
// The vocabulary describes only whole, well-formed IPv4 packets. A capture also holds packets that
// are cut short, fragmented, offloaded or IPv6. Those are described as far as they go, and
// BinaryFields says where the packet differs from what would be assembled from that.
#pragma once

#include "bloat/trace/frame/link.hpp"
#include "bloat/trace/protocols/address_text.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::trace {

using vocabulary::implied;
using vocabulary::required;
using vocabulary::operator""_name;

/// The link header: these fields in this order, as far as they are there.
struct LinkHeader {
  static constexpr auto name = "link"_name;
  static void walk(auto& v, auto& self) {
    v.parent(
        name, [&] { v.repeat(self.tags); }, implied<"destination">(self.destination),
        implied<"source">(self.source), implied<"type">(self.type), implied<"data">(self.data));
  }

  std::optional<MacAddress> destination;
  std::optional<MacAddress> source;
  vocabulary::VlanTags tags;
  std::optional<EtherType> type;
  std::optional<vocabulary::Hex> data;  ///< LLC/SNAP, or all of a header that is not Ethernet's.
};

/// A flow label has 20 bits.
struct FlowLabel {
  static constexpr std::uint32_t max = 0xfffff;
  std::uint32_t value = 0;
};

/// An attribute type like those of vocabulary/value_text.hpp.
struct Ipv6Field : Ipv6Address {
  friend std::size_t formatted_size(const Ipv6Field& address) { return to_string(address).size(); }
  friend char* format_value(const Ipv6Field& address, char* out) {
    return std::ranges::copy(AddressText(IpAddress(address)).view(), out).out;
  }
  friend const char* scan(const char* next, const char* end, Ipv6Field& address) {
    const auto parsed = parse({next, end});
    address = {parsed.value_or(Ipv6Address{})};
    return parsed ? end : nullptr;
  }
  friend std::string expectation(const Ipv6Field& /*any*/) { return "an address like 2001:db8::1"; }
};

struct Ipv6Header {
  static constexpr auto root = "ipv6"_name;
  static constexpr auto name = "ipv6.header"_name;
  static void walk(auto& v, auto& self) {
    v.parent(name, [&] {
      v.leaf("traffic.class"_name, required<"value">(self.traffic_class));
      v.leaf("flow.label"_name, required<"value">(self.flow_label));
      v.leaf("payload.length"_name, required<"value">(self.payload_length));
      v.leaf("next.header"_name, required<"value">(self.next_header));
      v.leaf("hop.limit"_name, required<"value">(self.hop_limit));
      v.leaf("source"_name, required<"address">(self.source));
      v.leaf("destination"_name, required<"address">(self.destination));
    });
  }

  std::uint8_t traffic_class = 0;
  FlowLabel flow_label;
  vocabulary::Length payload_length;
  Protocol next_header{};
  std::uint8_t hop_limit = 0;
  Ipv6Field source;
  Ipv6Field destination;
};

struct BinaryFields {
  static constexpr auto name = "binary"_name;
  static void walk(auto& v, auto& self) {
    v.leaf(name, implied<"ip.length">(self.ip_length), implied<"ip.reserved">(self.ip_reserved),
           implied<"ip.options">(self.ip_options), implied<"tcp.offset">(self.tcp_offset),
           implied<"tcp.reserved">(self.tcp_reserved), implied<"tcp.options">(self.tcp_options),
           implied<"udp.length">(self.udp_length), implied<"cut">(self.cut));
    v.require(!self.ip_options || (self.ip_options->size() % 4 == 0 &&
                                   self.ip_options->size() <= vocabulary::max_option_octets),
              "ip.options must be whole words, and at most 40 octets");
  }

  [[nodiscard]] bool empty() const {
    return !(ip_length || ip_reserved || ip_options || tcp_offset || tcp_reserved || tcp_options ||
             udp_length || cut);
  }

  std::optional<std::uint16_t> ip_length;  ///< IPv4's total length, or IPv6's payload length.
  bool ip_reserved = false;
  std::optional<vocabulary::Hex> ip_options;  ///< If the vocabulary cannot list them.
  std::optional<vocabulary::UpTo<15>> tcp_offset;
  vocabulary::UpTo<7> tcp_reserved;
  std::optional<vocabulary::Hex> tcp_options;
  std::optional<std::uint16_t> udp_length;
  /// The TCP or UDP header ends after this many octets. Its other fields are shown as 0.
  std::optional<std::uint8_t> cut;
};

enum class Network : std::uint8_t { none, ipv4, ipv6 };

struct FrameFields {
  std::optional<LinkHeader> link;
  Network network = Network::none;
  /// Its `ip` counts for IPv4 only, where `mf` and `offset` are the packet's own. Its payload is
  /// what follows the last header that is described.
  vocabulary::Datagram datagram;
  Ipv6Header ipv6;
  Bytes extensions;  ///< IPv6's extension headers.
  BinaryFields binary;
  Bytes trailer;
};

/// Describes any frame, with the lengths and checksums of the binary packet. `out` points into
/// `frame`.
void describe_frame(LinkType link_type, Bytes frame, FrameFields& out);

/// The reverse. It computes lengths and checksums, and puts those of the binary packet in `fields`,
/// so that ChecksumElement::text holds the right one even where `binary` is used.
void assemble_frame(FrameFields& fields, Buffer& frame);

struct BinaryHeaders {
  using Octets = vocabulary::List<std::uint8_t, 128>;
  Octets network;  ///< Without IPv6's extension headers.
  Octets transport;
};

/// The part of assemble_frame() that makes the IP header and the TCP or UDP header.
void assemble_frame_headers(FrameFields& fields, BinaryHeaders& out);

}  // namespace bloat::trace
