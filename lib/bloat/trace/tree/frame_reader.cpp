#include "bloat/trace/frame/frame_fields.hpp"
#include "bloat/trace/tree/frame_tree.hpp"
#include "bloat/xml/tree_reader.hpp"
#include "bloat/xml/tree_visitor.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::trace {
namespace {

using vocabulary::Transport;
using xml::Element;
using xml::Fault;

/// A length or a checksum.
struct Measure {
  std::string_view label;
  const Element* header;
  std::string_view element;  ///< Where it stands in the header.
  std::uint32_t value;
};
using Measures = vocabulary::List<Measure, 8>;

class FrameReader {
 public:
  explicit FrameReader(Fields& packet) : packet_(packet), faults_(packet.faults()) {}

  Buffer read(Notation notation, bool verify) {
    read_parts();
    Buffer frame;
    const auto is_fatal = [](const Fault& fault) { return fault.kind != Fault::Kind::length; };
    if (std::ranges::any_of(faults_, is_fatal)) return frame;

    const Measures stated = measures();
    assemble_frame(frame_, frame);
    if (!verify) {
      faults_.clear();
    } else if (frame_.network != Network::none) {
      Buffer scratch;
      if (notation == Notation::markup) xml::finalize(frame_.datagram, scratch);
      compare(stated, measures());
    }
    return frame;
  }

 private:
  void read_parts() {
    xml::TreeVisitor visitor(packet_.walk());
    visitor.maybe(frame_.link);
    const Element* payload = nullptr;
    if (const Element* ip = packet_.take(vocabulary::IpHeader::root.text)) {
      payload = read_ipv4(*ip);
    } else if (const Element* ipv6 = packet_.take(Ipv6Header::root.text)) {
      payload = read_ipv6(*ipv6);
    } else {
      payload = packet_.take(vocabulary::payload_name.text);
    }
    if (frame_.network != Network::none && payload != nullptr) {
      payload = read_transport(*payload);
      std::optional<BinaryFields> binary;
      visitor.maybe(binary);
      frame_.binary = binary.value_or(BinaryFields{});
    }
    frame_.datagram.payload = payload_ = packet_.octets_of(payload);
    frame_.trailer = trailer_ = packet_.take_octets("trailer");
  }

  const Element* read_ipv4(const Element& root) {
    frame_.network = Network::ipv4;
    network_header_ = root.child(vocabulary::IpHeader::name.text);
    const Element* const payload = xml::read_tree(root, frame_.datagram.ip, faults_).payload;
    if (frame_.datagram.ip.ethernet) packet_.report("in a trace, <link> stands for <ethernet>");
    return payload;
  }

  const Element* read_ipv6(const Element& root) {
    frame_.network = Network::ipv6;
    network_header_ = root.child(Ipv6Header::name.text);
    Fields fields(root, faults_, {});
    xml::TreeVisitor visitor(fields.walk());
    Ipv6Header::walk(visitor, frame_.ipv6);
    frame_.extensions = extensions_ = fields.take_octets("extensions");
    return fields.walk().take(vocabulary::payload_name.text);
  }

  /// Returns the innermost payload.
  const Element* read_transport(const Element& payload) {
    if (payload.children.empty()) return &payload;
    Fields fields(payload, faults_, {});
    const auto read = [&]<class Header>(const Element& root, Header& header, Transport transport) {
      frame_.datagram.transport = transport;
      transport_header_ = root.child(Header::name.text);
      return xml::read_tree(root, header, faults_).payload;
    };
    if (const Element* tcp = fields.take(vocabulary::TcpHeader::root.text)) {
      return read(*tcp, frame_.datagram.tcp, Transport::tcp);
    }
    const Element* const udp = fields.take(vocabulary::UdpHeader::root.text);
    return udp == nullptr ? nullptr : read(*udp, frame_.datagram.udp, Transport::udp);
  }

  /// From the inside out, since each may depend on those before it.
  [[nodiscard]] Measures measures() const {
    const auto& [ip, transport, tcp, udp, payload] = frame_.datagram;
    const Element* const inner = transport_header_;
    const Element* const outer = network_header_;
    Measures all;
    if (transport == Transport::tcp) {
      all = {{"TCP checksum", inner, "checksum", tcp.checksum.text.value},
             {"TCP offset", inner, "offset", tcp.words.value},
             {"the size of the TCP padding", inner, "padding", tcp.padding.zeros}};
    } else if (transport == Transport::udp) {
      all = {{"UDP length", inner, "udp.length", udp.total_length.value},
             {"UDP checksum", inner, "checksum", udp.checksum.text.value}};
    }
    if (frame_.network == Network::ipv4) {
      all.insert(all.end(), {{"IP total length", outer, "total.length", ip.total_length.value},
                             {"IP checksum", outer, "checksum", ip.checksum.text.value},
                             {"IP header length", outer, {}, ip.words.value},
                             {"the size of the IP padding", outer, "padding", ip.padding.zeros}});
    } else if (frame_.network == Network::ipv6) {
      all.push_back(
          {"IPv6 payload length", outer, "payload.length", frame_.ipv6.payload_length.value});
    }
    return all;
  }

  void compare(const Measures& stated, const Measures& actual) {
    for (std::size_t i = 0; i < stated.size(); ++i) {
      const Measure& measure = stated[i];
      if (measure.value == actual[i].value) continue;
      const Element* const place = measure.header->child(measure.element);
      faults_.push_back(
          {measure.element == "checksum" ? Fault::Kind::checksum : Fault::Kind::length,
           (place != nullptr ? place : measure.header)->line,
           fmt::format("{} is {}, expected {}", measure.label, measure.value, actual[i].value)});
    }
  }

  Fields& packet_;
  xml::Faults& faults_;
  FrameFields frame_;
  const Element* network_header_ = nullptr;
  const Element* transport_header_ = nullptr;
  Buffer payload_;
  Buffer extensions_;
  Buffer trailer_;
};

}  // namespace

Buffer read_frame(Fields& fields, Notation notation, bool verify) {
  return FrameReader(fields).read(notation, verify);
}

}  // namespace bloat::trace
