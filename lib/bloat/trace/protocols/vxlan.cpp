// VXLAN. On Linux's default port, tcpdump reads the same header as OTV.
#include "bloat/packet/vxlan.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_vxlan(FieldWriter& out, const Message& message) {
  const VxlanView vxlan{message};
  out.put("flags", vxlan.flags);
  out.put("vni", vxlan.vni);
}

std::optional<InnerPacket> inside_vxlan(const Message& message) {
  if (message.size() < VxlanView::header_size) return std::nullopt;
  return InnerPacket{EtherType::bridged_ethernet, message.behind(VxlanView::header_size)};
}

void summarise_vxlan_frame(Line& line, const Message& message) {
  line(line.style.one_line ? ": " : "\n");
  if (const auto inner = inside_vxlan(message)) summarise_inner(line, *inner);
}

void summarise_vxlan(Line& line, const Message& message) {
  line.protocol = "vxlan";
  const VxlanView vxlan{message};
  line("VXLAN");
  line(", flags [", vxlan.has_vni ? "I" : "invalid", "] (0x", HexNumber{vxlan.flags, 2}, "), ");
  line("vni ", vxlan.vni);
  summarise_vxlan_frame(line, message);
}

void summarise_otv(Line& line, const Message& message) {
  line.protocol = "otv";
  const VxlanView vxlan{message};
  line("OTV, flags [", vxlan.has_vni ? "I" : ".", "] (0x", HexNumber{vxlan.flags, 2}, "), ");
  line("overlay ", vxlan.reserved, ", instance ", vxlan.vni);
  summarise_vxlan_frame(line, message);
}

/// The Generic Protocol Extension says in the header's fourth octet what it carries.
std::optional<InnerPacket> inside_vxlan_gpe(const Message& message) {
  static constexpr std::array types{EtherType::ipv4, EtherType::ipv6, EtherType::bridged_ethernet};
  auto inner = inside_vxlan(message);
  const std::size_t next = message.u8(3);
  if (!inner || next == 0 || next > types.size()) return std::nullopt;
  inner->type = types[next - 1];
  return inner;
}

void summarise_vxlan_gpe(Line& line, const Message& message) {
  line.protocol = "vxlan_gpe";
  const VxlanView vxlan{message};
  const Field8 flags = vxlan.flags;
  line("VXLAN-GPE, flags [", flags.has(8) ? "I" : "", flags.has(4) ? "P" : "",
       flags.has(2) ? "B" : "", flags.has(1) ? "O" : "", flags.has(15) ? "" : "none", "], vni ",
       vxlan.vni, ": ");
  const auto inner = inside_vxlan_gpe(message);
  inner ? summarise_inner(line, *inner) : line("next protocol ", message.u8(3));
}

}  // namespace

const Dissector vxlan_gpe_dissector{"vxlan", write_vxlan, summarise_vxlan_gpe, inside_vxlan_gpe};
const Dissector vxlan_dissector{"vxlan", write_vxlan, summarise_vxlan, inside_vxlan};
const Dissector otv_dissector{"vxlan", write_vxlan, summarise_otv, inside_vxlan};

}  // namespace bloat::trace
