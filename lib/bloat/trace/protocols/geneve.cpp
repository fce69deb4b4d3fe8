// Geneve.
#include "bloat/packet/geneve.hpp"
#include "bloat/trace/protocols/link_summary.hpp"

namespace bloat::trace {
namespace {

void write_geneve(FieldWriter& out, const Message& message) {
  const GeneveView geneve{message};
  out.put("version", geneve.version);
  out.flag("control", geneve.is_control);
  out.flag("critical", geneve.has_critical_option);
  out.named("protocol", geneve.protocol, ether_type_names);
  out.put("vni", geneve.vni);
  out.require(geneve.header_size <= message.size());
  const auto options = out.list("options");
  for (OctetView rest = geneve.options; rest.size() > 0;) {
    const GeneveOptionView option{rest};
    const auto item = out.item();
    out.put("class", option.option_class);
    out.put("type", option.type);
    if (out.require(option.data.is_present)) out.hex("data", option.data);
    rest = rest.part(option.length);
  }
}

std::optional<InnerPacket> inside_geneve(const Message& message) {
  const GeneveView geneve{message};
  const EtherType type{geneve.protocol.value};
  if (geneve.version != 0 || message.size() < geneve.header_size || is_length(type)) {
    return std::nullopt;
  }
  return InnerPacket{type, message.behind(geneve.header_size)};
}

void summarise_geneve(Line& line, const Message& message) {
  line.protocol = "geneve";
  const GeneveView geneve{message};
  line("Geneve");
  line.require(geneve.vni.is_present);
  if (geneve.version != 0) return line(" ERROR: unknown-version ", geneve.version);
  line(", Flags [", geneve.is_control ? "O" : "", geneve.has_critical_option ? "C" : "",
       geneve.is_control || geneve.has_critical_option ? "" : "none", "], vni 0x",
       HexNumber{geneve.vni});
  if (line.style.link_header) summarise_carried_type(line, geneve.protocol);
  line.require(geneve.header_size <= message.size());
  if (geneve.options_size > 0) line(", options [", geneve.options_size, " bytes]");
  line(": ");
  summarise_tunnelled(line, {EtherType{geneve.protocol.value}, message.behind(geneve.header_size)},
                      "geneve");
}

}  // namespace

const Dissector geneve_dissector{"geneve", write_geneve, summarise_geneve, inside_geneve};

}  // namespace bloat::trace
