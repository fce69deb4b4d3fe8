// MPLS.
#include "bloat/packet/mpls.hpp"
#include "bloat/packet/ethernet.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

/// Calls visit(MplsLabelView) for each label. Returns the stack's size, or nothing if it is cut.
std::optional<std::size_t> for_each_label(const Message& message, const auto& visit) {
  for (std::size_t at = 0; at + MplsLabelView::length <= message.size();) {
    const MplsLabelView entry{message.part(at)};
    visit(entry);
    at += MplsLabelView::length;
    if (entry.is_bottom) return at;
  }
  return std::nullopt;
}

void write_mpls(FieldWriter& out, const Message& message) {
  const auto labels = out.list("labels");
  const auto size = for_each_label(message, [&](const MplsLabelView& entry) {
    const auto item = out.item();
    out.put("label", entry.label);
    out.put("traffic_class", entry.traffic_class);
    out.flag("bottom", entry.is_bottom);
    out.put("ttl", entry.ttl);
  });
  out.require(size.has_value());
}

/// A label does not say what it carries, so the first four bits decide, as in RFC 4385.
std::optional<InnerPacket> inside_mpls(const Message& message) {
  constexpr std::size_t control_word_size = 4;
  const auto size = for_each_label(message, [](const MplsLabelView& /*entry*/) {});
  if (!size || *size == message.size()) return std::nullopt;
  const Message rest = message.behind(*size);
  const int version = ip_version(rest.octets);
  if (version == 4 || version == 6) return InnerPacket{ether_type_of_ip(rest.octets), rest};
  if (version != 0) return std::nullopt;
  return InnerPacket{EtherType::bridged_ethernet, rest.behind(control_word_size)};
}

void summarise_mpls(Line& line, const Message& message) {
  line.protocol = "mpls";
  line("MPLS");
  const auto size = for_each_label(message, [&](const MplsLabelView& entry) {
    line(" (label ", entry.label, ", tc ", entry.traffic_class, entry.is_bottom ? ", [S]" : "",
         ", ttl ", entry.ttl, ")");
  });
  line.require(size && (*size < message.size() || !message.is_partial));
  const auto inner = inside_mpls(message);
  if (!inner || !is_ip(inner->type)) return;
  line(" ");
  summarise_inner(line, *inner);
}

}  // namespace

const Dissector mpls_dissector{"mpls", write_mpls, summarise_mpls, inside_mpls};

}  // namespace bloat::trace
