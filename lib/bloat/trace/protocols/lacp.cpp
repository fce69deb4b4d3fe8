// LACP and its marker protocol. Other slow protocols show only their subtype.
#include "bloat/packet/lacp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

constexpr Names slow_subtypes = "1=LACP|MARKER|OAM";

void write_lacp_party(FieldWriter& out, std::string_view name, const LacpPartyView& party) {
  static constexpr Names states =
      "activity|timeout|aggregation|synchronization|collecting|distributing|defaulted|expired";
  const auto group = out.group(name);
  out.put("system_priority", party.system_priority);
  out.put("system", party.system);
  out.put("key", party.key);
  out.put("port_priority", party.port_priority);
  out.put("port", party.port);
  if (out.require(party.state.is_present)) out.flags("state", party.state, states);
}

void write_lacp(FieldWriter& out, const Message& message) {
  static constexpr Names marker_types = "1=information|response";
  const LacpView lacp{message};
  out.named("subtype", lacp.subtype, slow_subtypes);
  if (lacp.subtype == LacpView::lacp) {
    out.put("version", lacp.version);
    write_lacp_party(out, "actor", lacp.actor);
    write_lacp_party(out, "partner", lacp.partner);
    out.put("collector_max_delay", lacp.collector_max_delay);
  } else if (lacp.subtype == LacpView::marker) {
    out.put("version", lacp.version);
    out.named("marker_type", lacp.marker_type, marker_types);
    out.put("requester_port", lacp.requester_port);
    out.put("requester_system", lacp.requester_system);
    out.put("transaction_id", lacp.transaction_id);
  }
}

void summarise_lacp(Line& line, const Message& message) {
  line.protocol = "slow";
  const LacpView lacp{message};
  line.require(lacp.version.is_present);
  line(NameOr{slow_subtypes, lacp.subtype, "unknown (", ")"});
  if (lacp.subtype == LacpView::lacp || lacp.subtype == LacpView::marker) line("v", lacp.version);
  line(", length ", message.length);
}

}  // namespace

const Dissector lacp_dissector{"lacp", write_lacp, summarise_lacp};

}  // namespace bloat::trace
