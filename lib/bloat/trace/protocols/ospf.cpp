// OSPF. The bodies of LSAs are shown for the common types of version 2, and otherwise in hex.
#include "bloat/packet/ospf.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

constexpr Names ospf_types = "1=Hello|Database Description|LS-Request|LS-Update|LS-Ack";

void write_ospf_hello(FieldWriter& out, const OspfHelloView& hello) {
  hello.is_v3 ? out.put("interface_id", hello.interface_id)
              : out.put("network_mask", hello.network_mask);
  out.put("hello_interval", hello.hello_interval);
  out.put("options", hello.options);
  out.put("priority", hello.priority);
  out.put("dead_interval", hello.dead_interval);
  out.put("designated_router", hello.designated_router);
  out.put("backup_router", hello.backup_router);
  out.addresses("neighbors", hello.neighbors, 4);
}

void write_router_links(FieldWriter& out, OctetView body) {
  static constexpr Names types = "1=point-to-point|transit|stub|virtual";
  const auto links = out.list("links");
  OctetView rest = body.part(4);
  for (std::size_t i = 0; i < body.u16(2) && out.require(rest.size() > 0); ++i) {
    const RouterLinkView link{rest};
    const auto item = out.item();
    out.named("type", link.type, types);
    out.put("id", link.id);
    out.put("data", link.data);
    out.put("metric", link.metric);
    rest = rest.part(link.length);
  }
}

void write_lsa_body(FieldWriter& out, const LsaView& lsa) {
  const OctetView body = lsa.body;
  const bool is_external = lsa.type == LsaView::external || lsa.type == LsaView::nssa;
  if (lsa.is_v3 || lsa.type == 0 || (lsa.type > LsaView::border_summary && !is_external)) {
    return out.hex("data", body.octets);
  }
  if (lsa.type == LsaView::router) return write_router_links(out, body);
  out.put("network_mask", body.ipv4(0));
  if (lsa.type == LsaView::network) return out.addresses("routers", body.part(4), 4);
  out.put("metric", body.unsigned_of(5, 3));
  if (!is_external) return;
  out.put("metric_type", body.u8(4).has(0x80) ? 2 : 1);
  out.put("forwarding_address", body.ipv4(8));
  out.put("tag", body.u32(12));
}

/// The LSAs of an update, the requests of a request, or the LSA headers of other packets.
void write_lsas(FieldWriter& out, const OspfView& ospf, OctetView rest) {
  static constexpr Names types_v2 =
      "1=router|network|summary|asbr summary|external|7=nssa|9=link opaque|area opaque|as opaque";
  static constexpr Names types_v3 =
      "8=link|8193=router|network|inter-area prefix|"
      "inter-area router|8199=nssa|8201=intra-area prefix|16389=external";
  const auto list = out.list("lsas");
  while (rest.size() > 0) {
    const LsaView lsa{rest, ospf.is_v3};
    const auto item = out.item();
    out.named("type", lsa.type, ospf.is_v3 ? types_v3 : types_v2);
    out.put("id", lsa.id);
    out.put("advertising_router", lsa.advertising_router);
    std::size_t size = LsaView::request_size;
    if (ospf.type != OspfView::request) {
      out.put("age", lsa.age);
      out.put("sequence", lsa.sequence);
      out.put("checksum", lsa.checksum);
      out.put("length", lsa.length);
      size = ospf.type == OspfView::update ? lsa.length : LsaView::header_size;
    }
    if (ospf.type == OspfView::update) {
      if (!out.require(size >= LsaView::header_size)) return;
      write_lsa_body(out, lsa);
    }
    out.require(size <= rest.size());
    rest = rest.part(size);
  }
}

void write_ospf(FieldWriter& out, const Message& message) {
  static constexpr Names authentications = "none|simple|cryptographic";
  static constexpr Names description_flags = "master|more|init";
  const OspfView ospf{message};
  out.put("version", ospf.version);
  out.named("type", ospf.type, ospf_types);
  out.put("length", ospf.length);
  out.put("router_id", ospf.router_id);
  out.put("area", ospf.area);
  out.put("checksum", ospf.checksum);
  ospf.is_v3 ? out.put("instance", ospf.instance)
             : out.named("authentication", ospf.authentication, authentications);
  out.require(ospf.length <= message.length);
  const OspfDescriptionView description{ospf.body, ospf.is_v3};
  switch (ospf.type) {
    case OspfView::hello: return write_ospf_hello(out, {ospf.body, ospf.is_v3});
    case OspfView::description:
      out.put("mtu", description.mtu);
      out.flags("flags", description.flags, description_flags);
      out.put("sequence", description.sequence);
      return write_lsas(out, ospf, description.lsa_headers);
    case OspfView::update: return write_lsas(out, ospf, ospf.body.part(4));
    case OspfView::request:
    case OspfView::acknowledgement: return write_lsas(out, ospf, ospf.body);
    default: return;
  }
}

void summarise_ospf(Line& line, const Message& message) {
  line.protocol = message.ip->is_ipv6 ? "ospf3" : "ospf2";
  const OspfView ospf{message};
  line.require((message.ip->is_ipv6 ? ospf.type.is_present : ospf.authentication.is_present));
  // With cryptographic authentication, a digest of 16 octets follows the packet.
  const bool has_digest = !ospf.is_v3 && ospf.authentication == 2;
  line("OSPFv", ospf.version, ", ",
       ospf.is_v3 ? NameOr{ospf_types, ospf.type, "unknown packet type (", ")"}
                  : NameOr{ospf_types, ospf.type, "unknown LS-type "},
       ", length ", message.length - (has_digest ? std::min<std::size_t>(16, message.length) : 0));
}

}  // namespace

const Dissector ospf_dissector{"ospf", write_ospf, summarise_ospf};

}  // namespace bloat::trace
