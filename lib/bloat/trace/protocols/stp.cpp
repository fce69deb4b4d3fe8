// Spanning tree: STP, RSTP, MSTP and PVST+.
#include "bloat/packet/stp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_bridge_id(FieldWriter& out, std::string_view name, const BridgeIdView& id) {
  const auto group = out.group(name);
  out.put("priority",
          Field16{static_cast<std::uint16_t>(id.priority & 0xf000), id.priority.is_present});
  out.put("extension", id.priority.bits(0, 12));
  out.put("mac", id.bridge);
}

void write_bpdu_flags(FieldWriter& out, Field8 flags, bool is_rapid) {
  static constexpr Names bits =
      "topology_change|proposal|4=learning|forwarding|agreement|topology_change_ack";
  static constexpr Names roles = "unknown|alternate|root|designated";
  out.flags("flags", flags, bits);
  if (is_rapid) out.named("role", flags.bits(2, 2), roles);
}

/// From 256ths of a second.
Field32 milliseconds_of(Field16 time) { return {time * 1000U / 256, time.is_present}; }

void write_mstp(FieldWriter& out, const StpView& stp) {
  out.padded_text("region_name", stp.region_name);
  out.put("region_revision", stp.region_revision);
  out.put("remaining_hops", stp.remaining_hops);
  const auto instances = out.list("instances");
  for (std::size_t at = 0; at < stp.instances.size(); at += MstInstanceView::length) {
    const MstInstanceView instance{stp.instances.part(at)};
    const auto item = out.item();
    write_bpdu_flags(out, instance.flags, true);
    write_bridge_id(out, "regional_root", instance.regional_root);
    out.put("root_cost", instance.root_cost);
    out.put("remaining_hops", instance.remaining_hops);
  }
}

void write_stp(FieldWriter& out, const Message& message) {
  static constexpr Names versions = "STP|2=RSTP|MSTP|SPB";
  static constexpr Names types = "configuration|2=rapid|128=topology change";
  const StpView stp{message};
  out.named("version", stp.version, versions);
  out.named("type", stp.type, types);
  if (stp.type == StpView::topology_change || !out.require(stp.flags.is_present)) return;
  write_bpdu_flags(out, stp.flags, stp.type == StpView::rapid);
  write_bridge_id(out, "root", stp.root);
  out.put("root_cost", stp.root_cost);
  write_bridge_id(out, "bridge", stp.sender);
  out.put("port", stp.port);
  out.put("message_age_ms", milliseconds_of(stp.message_age));
  out.put("max_age_ms", milliseconds_of(stp.max_age));
  out.put("hello_time_ms", milliseconds_of(stp.hello_time));
  out.put("forward_delay_ms", milliseconds_of(stp.forward_delay));
  if (stp.is_mstp) write_mstp(out, stp);
}

void summarise_stp(Line& line, const Message& message) {
  static constexpr Names standards = "802.1d|2=802.1w|802.1s|802.1aq";
  static constexpr Names types = "Config|2=Rapid STP|128=Topology Change";
  static constexpr Names bits =
      "Topology change|Proposal|4=Learn|Forward|Agreement|Topology change ACK";
  line.protocol = "stp";
  const StpView stp{message};
  if (stp.protocol != 0) return line("unknown STP version, length ", message.length);
  line.require(stp.version.is_present);
  line("STP ", NameOr{standards, stp.version, "Unknown STP protocol (", ")"});
  line.require(stp.type.is_present);
  line(", ", NameOr{types, stp.type, "Unknown BPDU Type (", ")"});
  if (stp.type == StpView::topology_change || !line.require(stp.flags.is_present)) return;
  line(stp.is_mstp ? ", CIST Flags [" : ", Flags [");
  line.flags(stp.flags, bits, ", ");
  line("]");
  if (!stp.is_mstp) {
    line(", bridge-id ", HexNumber{stp.sender.priority, 4}, ".", stp.sender.bridge, ".",
         HexNumber{stp.port, 4});
  }
  line(", length ", message.length);
}

}  // namespace

const Dissector stp_dissector{"stp", write_stp, summarise_stp};

}  // namespace bloat::trace
