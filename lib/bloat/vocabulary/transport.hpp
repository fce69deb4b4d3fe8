// The headers of TCPoXML and UDPoXML (RFC 3252, sections 7.2 and 7.3).
#pragma once

#include "bloat/vocabulary/ip.hpp"
#include "bloat/vocabulary/tcp_options.hpp"

namespace bloat::vocabulary {

/// The largest `offset number` that the RFC allows.
inline constexpr std::size_t max_tcp_header_words = 255;

struct TcpControl {
  static void walk(auto& v, auto& self) {
    v.leaf("control"_name, implied<"urg">(self.urg), implied<"ack">(self.ack),
           implied<"psh">(self.psh), implied<"rst">(self.rst), implied<"syn">(self.syn),
           implied<"fin">(self.fin), implied<"ece">(self.ece), implied<"cwr">(self.cwr),
           implied<"ae">(self.ae));
  }

  /// From the nine bits in which TCP keeps them.
  static TcpControl from_bits(std::uint16_t bits) {
    const auto bit = [bits](int place) { return (bits >> place & 1) != 0; };
    return {bit(0), bit(1), bit(2), bit(3), bit(4), bit(5), bit(6), bit(7), bit(8)};
  }
  [[nodiscard]] std::uint16_t bits() const {
    return int{fin} | syn << 1 | rst << 2 | psh << 3 | ack << 4 | urg << 5 | ece << 6 | cwr << 7 |
           ae << 8;
  }

  bool fin = false, syn = false, rst = false, psh = false, ack = false, urg = false;
  bool ece = false, cwr = false, ae = false;
};

struct TcpHeader {
  static constexpr auto root = "tcp"_name;
  static constexpr auto name = "tcp.header"_name;
  static constexpr Protocol protocol = Protocol::tcp;
  static void walk(auto& v, auto& self) {
    v.parent(name, [&] {
      v.leaf("src"_name, required<"port">(self.source));
      v.leaf("dest"_name, required<"port">(self.destination));
      v.leaf("sequence"_name, required<"number">(self.sequence));
      v.leaf("acknowledgement"_name, required<"number">(self.acknowledgement));
      v.leaf("offset"_name, required<"number">(self.words));
      v.leaf("reserved"_name, fixed<"value", 0>());
      TcpControl::walk(v, self.control);
      v.leaf("window"_name, required<"size">(self.window));
      ChecksumElement::walk(v, self.checksum);
      v.leaf("urgent"_name, required<"pointer">(self.urgent));
      walk_options<TcpEnd>(v, "tcp.options"_name, self.options);
      v.require(!self.options.empty(), "one option is needed; tcp.end stands for none");
      v.leaf("padding"_name, required<"pad">(self.padding));
    });
  }

  Port source{};
  Port destination{};
  std::uint32_t sequence = 0;
  std::uint32_t acknowledgement = 0;
  Length words;
  TcpControl control;
  std::uint16_t window = 0;
  ChecksumElement checksum;
  std::uint16_t urgent = 0;
  TcpOptions options;
  Padding padding;
};

struct UdpHeader {
  static constexpr auto root = "udp"_name;
  static constexpr auto name = "udp.header"_name;
  static constexpr Protocol protocol = Protocol::udp;
  static void walk(auto& v, auto& self) {
    v.parent(name, [&] {
      v.leaf("src"_name, required<"port">(self.source));
      v.leaf("dest"_name, required<"port">(self.destination));
      v.leaf("udp.length"_name, required<"value">(self.total_length));
      ChecksumElement::walk(v, self.checksum);
    });
  }

  /// As in RFC 768, the value 0 means none. Any other value asks the writer to compute one.
  [[nodiscard]] bool has_checksum() const { return checksum.text.value != 0; }

  Port source{};
  Port destination{};
  Length total_length;
  ChecksumElement checksum;
};

/// Stands before a TcpHeader or UdpHeader while the checksum is computed.
template <class Header>
struct PseudoHeader {
  static constexpr Name<Header::root.literal + Literal(".pseudoheader")> name{};
  static void walk(auto& v, auto& self) {
    v.parent(name, [&] {
      v.leaf("source"_name, required<"address">(self.source));
      v.leaf("destination"_name, required<"address">(self.destination));
      v.leaf("protocol"_name, required<"value">(Constant<number_of(Header::protocol)>()));
      v.leaf(Name<Header::root.literal + Literal(".length")>(), required<"value">(self.length));
    });
  }

  Ipv4Address source;
  Ipv4Address destination;
  Length length;
};

}  // namespace bloat::vocabulary
