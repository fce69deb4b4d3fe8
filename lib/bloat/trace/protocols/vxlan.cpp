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
  line("OTV, flags [", vxlan.has_vni ? "I" : "invalid", "] (0x", HexNumber{vxlan.flags, 2}, "), ");
  line("overlay ", vxlan.reserved, ", instance ", vxlan.vni);
  summarise_vxlan_frame(line, message);
}

}  // namespace

const Dissector vxlan_dissector{"vxlan", write_vxlan, summarise_vxlan, inside_vxlan};
const Dissector otv_dissector{"vxlan", write_vxlan, summarise_otv, inside_vxlan};

}  // namespace bloat::trace
