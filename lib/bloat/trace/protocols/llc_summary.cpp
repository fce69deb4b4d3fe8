// The lines of LLC (IEEE 802.2) and SNAP.
#include "bloat/packet/ethernet.hpp"
#include "bloat/trace/protocols/link_summary.hpp"

namespace bloat::trace {
namespace {

constexpr Names access_points =
    "Null|2=802.1B I|4=SNA|6=IP|14=ProWay NM|66=STP|78=RS511|126=ISO8208|142=ProWay|170=SNAP|"
    "224=IPX|240=NetBeui|254=OSI";

struct LlcView : OctetView {
  Field8 destination = u8(0).bits(1, 7);
  Field8 source = u8(1).bits(1, 7);
  bool is_response = u8(1).has(1);
  Field8 control = u8(2);
  bool is_unnumbered = control.bits(0, 2) == 3;  ///< Other frames have a second control octet.
  bool is_snap = unsigned_of(0, 3) == 0xaaaa03;
  Field32 organization = unsigned_of(3, 3);
  Field16 snap_protocol = u16(6);
};

std::string_view or_unknown(std::string_view name) { return name.empty() ? "Unknown" : name; }

void summarise_llc_header(Line& line, const LlcView& llc) {
  const unsigned destination = llc.destination << 1, source = llc.source << 1;
  line("LLC, dsap ", or_unknown(access_points[destination]), " (0x", HexNumber{destination, 2},
       llc.u8(0).has(1) ? ") Group" : ") Individual", ", ssap ", or_unknown(access_points[source]),
       " (0x", HexNumber{source, 2}, llc.is_response ? ") Response" : ") Command", ", ctrl 0x");
  if (!llc.is_unnumbered) line(HexNumber{llc.u8(3), 2});
  line(HexNumber{llc.control, 2}, ": ");
}

void summarise_snap_header(Line& line, const LlcView& llc, std::size_t length) {
  static constexpr Names organizations =
      "Ethernet|12=Cisco|248=Cisco bridged|32962=Ethernet bridged|524295=Appletalk";
  static constexpr Names cisco_protocols = "267=PVST|273=UDLD|8192=CDP|8195=VTP|DTP";
  constexpr std::uint32_t cisco = 12;
  if (llc.organization != 0 || line.style.link_header) {
    line("oui ", or_unknown(organizations[llc.organization]), " (0x",
         HexNumber{llc.organization, 6}, "), ");
  }
  if (llc.organization == 0) {
    line("ethertype ", or_unknown(ether_type_names[llc.snap_protocol]));
  } else {
    line("pid ", or_unknown(llc.organization == cisco ? cisco_protocols[llc.snap_protocol] : ""));
  }
  line(" (0x", HexNumber{llc.snap_protocol, 4}, "), length ", length, ": ");
}

void summarise_llc_stations(Line& line, const LlcView& llc, OctetView macs) {
  const auto point = [&](unsigned number, std::string_view role) {
    const std::string_view name = access_points[number << 1];
    name.empty() ? line("Unknown ", role, " 0x", HexNumber{number << 1, 2}, " ") : line(name, " ");
  };
  if (macs.size() > 0) line(macs.mac(6), " ");
  if (llc.source != llc.destination) point(llc.source, "SSAP");
  if (macs.size() > 0) line("> ", macs.mac(0), " ");
  if (macs.size() == 0 && llc.source != llc.destination) line("> ");
  if (llc.is_snap) return line("SNAP, ");
  point(llc.destination, "DSAP");
}

void summarise_llc_control(Line& line, const LlcView& llc, std::size_t length) {
  static constexpr Names commands = "3=ui|15=dm|67=disc|99=ua|111=sabme|135=frmr|175=xid|227=test";
  static constexpr Names supervisions = "Receiver Ready|Receiver not Ready|Reject|?";
  static constexpr Names roles = "Command|Response|Poll|Final";
  const bool is_poll = llc.is_unnumbered ? llc.control.has(0x10) : llc.u8(3).has(1);
  if (llc.is_unnumbered) {
    const unsigned command = llc.control & 0xefU;
    line("Unnumbered, ");
    commands[command].empty() ? line(HexNumber{command, 2}) : line(commands[command]);
  } else {
    llc.control.has(1) ? line("Supervisory, ", supervisions[llc.control.bits(2, 2)])
                       : line("Information, send seq ", llc.control.bits(1, 7));
    line(", rcv seq ", llc.u8(3).bits(1, 7));
  }
  line(", Flags [", roles[(is_poll ? 2 : 0) + (llc.is_response ? 1 : 0)], "], length ", length);
}

}  // namespace

void summarise_llc(Line& line, const Message& frame, OctetView macs) {
  const LlcView llc{frame};
  line.protocol = llc.is_snap ? "snap" : "llc";
  if (!line.require(frame.size() >= (llc.is_snap ? snap_header_size : 3))) return;
  const Message snap_payload = frame.behind(snap_header_size);
  if (line.style.link_header) {
    summarise_llc_header(line, llc);
    if (llc.is_snap) summarise_snap_header(line, llc, snap_payload.length);
  }
  Message payload = frame;
  if (const Dissector* const dissector = dissector_behind_llc(payload)) {
    return dissector->summarise(line, payload);
  }
  const bool has_ether_type = llc.is_snap && llc.organization == 0;
  if (has_ether_type && summarise_network(line, EtherType{llc.snap_protocol.value}, snap_payload)) {
    return;
  }
  if (!line.style.link_header) summarise_llc_stations(line, llc, macs);
  if (!llc.is_snap) return summarise_llc_control(line, llc, frame.length);
  if (!line.style.link_header) summarise_snap_header(line, llc, snap_payload.length);
}

}  // namespace bloat::trace
