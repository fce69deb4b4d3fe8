#include "bloat/trace/protocols/packet_fields.hpp"

#include "bloat/trace/protocols/layers.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace {
namespace {

// The headers of an inner packet have the names that the outer packet's have in JSON.

void write_inner_link(FieldWriter& out, const EthernetFrame& frame) {
  const auto link = out.group("link");
  out.put("destination", frame.header.destination);
  out.put("source", frame.header.source);
  out.put("type", static_cast<std::uint16_t>(frame.header.type));
  if (frame.tags.empty()) return;
  const auto vlans = out.list("vlans");
  for (std::size_t i = 0; i < frame.tag_count(); ++i) out.put({}, frame.tag(i).id());
}

void write_inner_ip(FieldWriter& out, const IpView& ip) {
  const auto group = out.group(ip.is_ipv6 ? "ipv6" : "ip");
  if (ip.is_ipv6) {
    out.put("traffic_class", ip.traffic_class());
    out.put("flow_label", ip.id());
    out.put("payload_length", ip.v6().payload_length());
    out.put("next_header", static_cast<std::uint8_t>(ip.v6().next_header()));
    out.put("hop_limit", ip.hop_limit());
  } else {
    out.put("total_length", ip.v4().total_length());
    out.put("id", ip.id());
    {
      const auto flags = out.group("flags");
      out.put("df", ip.v4().dont_fragment() ? "dont" : "may");
      out.put("mf", ip.more_fragments ? "more" : "last");
    }
    out.put("offset", ip.fragment_offset / 8);
    out.put("ttl", ip.hop_limit());
    out.put("protocol", static_cast<std::uint8_t>(ip.protocol));
    out.put("checksum", ip.v4().checksum());
  }
  out.put("source", ip.source());
  out.put("destination", ip.destination());
}

void write_inner_transport(FieldWriter& out, const IpView& ip) {
  static constexpr Names control_bits = "fin|syn|rst|psh|ack|urg|ece|cwr|ae";
  if (ip.ports().empty()) return;
  const OctetView header{ip.payload};
  const auto group = out.group(ip.protocol == Protocol::tcp ? "tcp" : "udp");
  out.put("src", header.u16(0));
  out.put("dest", header.u16(2));
  // ICMP often quotes only this much of a TCP header.
  if (ip.protocol == Protocol::tcp) out.put("sequence", header.u32(tcp_field::sequence));
  if (const auto tcp = ip.tcp()) {
    out.put("acknowledgement", tcp->acknowledgement());
    out.flags("control", tcp->flags(), control_bits);
    out.put("window", tcp->window());
    out.put("checksum", tcp->checksum());
    out.put("urgent", tcp->urgent());
  } else if (const auto udp = ip.udp()) {
    out.put("udp_length", udp->length());
    out.put("checksum", udp->checksum());
  }
}

/// Returns false if the payload has no protocol with fields.
bool write_payload_fields(FieldWriter& out, const PacketLayers& layers) {
  const Dissector* const dissector = layers.dissector;
  if (dissector == nullptr) return false;
  const Message& message = layers.payload;
  if (dissector->write_fields != nullptr) {
    const auto group = out.group(dissector->name);
    dissector->write_fields(out, message);
    // A tunnel's header may be whole even if the packet inside it is not.
    out.require(!message.is_partial || (dissector->inner != nullptr && !out.has_flaw()),
                Flaw::truncated);
    out.write_flaw();
  }
  const auto inner = layers.inner();
  if (inner) write_inner_packet(out, "inner", *inner);
  return inner || dissector->write_fields != nullptr;
}

}  // namespace

void write_inner_packet(FieldWriter& out, std::string_view name, InnerPacket packet) {
  const auto group = out.group(name);
  if (out.require(++packet.message.depth <= max_inner_depth, Flaw::too_deep)) {
    const PacketLayers layers(packet);
    if (layers.ethernet) write_inner_link(out, *layers.ethernet);
    if (layers.ip) write_inner_ip(out, *layers.ip);
    if (layers.ip) write_inner_transport(out, *layers.ip);
    const bool has_fields = write_payload_fields(out, layers);
    if (!has_fields && layers.payload.size() > 0) {
      std::string text;
      append_base64(text, layers.payload.octets);
      out.put("payload", text);
    }
    out.require(layers.has_whole_headers);
    const bool is_cut = layers.payload.size() < layers.payload.length;
    out.require(has_fields || !is_cut, Flaw::truncated);
  }
  out.write_flaw();
}

void write_protocol_fields(FieldSink& sink, const Packet& packet, LinkType link_type) {
  const auto link = parse_link(link_type, packet.frame);
  if (!link) return;
  const PacketLayers layers(network_packet(*link, packet.missing()));
  if (layers.dissector == nullptr) return;
  FieldWriter out(sink);
  write_payload_fields(out, layers);
  out.finish();
}

bool is_protocol_member(std::string_view name) {
  static constexpr std::array dissectors{
      &arp_dissector,    &bgp_dissector,   &dhcp_dissector, &dhcpv6_dissector, &dns_dissector,
      &geneve_dissector, &gre_dissector,   &http_dissector, &icmp_dissector,   &icmpv6_dissector,
      &igmp_dissector,   &lacp_dissector,  &lldp_dissector, &mpls_dissector,   &ntp_dissector,
      &ospf_dissector,   &pppoe_dissector, &stp_dissector,  &tls_dissector,    &vrrp_dissector,
      &vxlan_dissector};
  return name == "inner" || name == digest_name ||
         std::ranges::find(dissectors, name, &Dissector::name) != dissectors.end();
}

}  // namespace bloat::trace
