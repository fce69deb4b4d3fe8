// GRE.
#include "bloat/packet/gre.hpp"
#include "bloat/trace/protocols/link_summary.hpp"
#include "bloat/trace/protocols/ppp.hpp"

namespace bloat::trace {
namespace {

void write_gre(FieldWriter& out, const Message& message) {
  const GreView gre{message};
  out.put("version", gre.version);
  out.named("protocol", gre.protocol, ether_type_names);
  if (gre.has_checksum) out.put("checksum", gre.checksum);
  if (gre.has_key) gre.version == 1 ? out.put("call_id", gre.call_id) : out.put("key", gre.key);
  if (gre.has_sequence) out.put("sequence", gre.sequence);
  if (gre.has_acknowledgement) out.put("acknowledgement", gre.acknowledgement);
}

/// ERSPAN mirrors frames. Its type I has no header, and is known by its lack of a sequence number.
std::size_t erspan_header_size(const GreView& gre, OctetView header) {
  if (EtherType{gre.protocol.value} == EtherType::erspan) return gre.has_sequence ? 8 : 0;
  return header.u8(11).has(1) ? 20 : 12;
}

std::optional<InnerPacket> inside_gre(const Message& message) {
  const GreView gre{message};
  const EtherType type{gre.protocol.value};
  if (gre.version > 1 || gre.has_routing || message.size() < gre.header_size || is_length(type)) {
    return std::nullopt;
  }
  const Message payload = message.behind(gre.header_size);
  if (type == EtherType::ppp) return inside_ppp(payload);
  if (type != EtherType::erspan && type != EtherType::erspan3) return InnerPacket{type, payload};
  return InnerPacket{EtherType::bridged_ethernet, payload.behind(erspan_header_size(gre, payload))};
}

void summarise_gre(Line& line, const Message& message) {
  line.protocol = "gre";
  const GreView gre{message};
  line("GREv", gre.version);
  if (gre.version > 1) return line(" ERROR: unknown-version");
  line.require(gre.protocol.is_present);
  if (gre.version == 0 && gre.has_checksum) line(", off 0x", HexNumber{gre.offset});
  if (gre.has_key) {
    gre.version == 1 ? line(", call ", gre.call_id) : line(", key=0x", HexNumber{gre.key});
  }
  if (gre.has_sequence) line(", seq ", gre.sequence);
  if (gre.has_acknowledgement) line(", ack ", gre.acknowledgement);
  if (gre.version == 1 && !gre.has_sequence) line(", no-payload");
  if (line.style.link_header) summarise_carried_type(line, gre.protocol);
  line(", length ", message.length);
  if (gre.has_routing || (gre.version == 1 && !gre.has_sequence)) return;
  const EtherType type{gre.protocol.value};
  const Message payload = message.behind(gre.header_size);
  line(": ");
  if (gre.version == 1 && type == EtherType::ppp) return summarise_ppp(line, payload);
  summarise_tunnelled(line, {type, payload}, "gre");
}

}  // namespace

const Dissector gre_dissector{"gre", write_gre, summarise_gre, inside_gre};

}  // namespace bloat::trace
