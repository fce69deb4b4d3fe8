// The lines of what routers send beside OSPF, BGP and VRRP: RIP, EIGRP, PIM, HSRP, BFD and LDP.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void summarise_rip(Line& line, const Message& message) {
  static constexpr Names commands = "1=Request|Response";
  line.protocol = "rip";
  line("RIPv", message.u8(1), ", ", NameOr{commands, message.u8(0), "unknown command (", ")"},
       ", length: ", message.length);
}

/// RFC 2080.
void summarise_ripng(Line& line, const Message& message) {
  constexpr std::size_t header_size = 4, route_size = 20;
  constexpr std::uint8_t request = 1, infinity = 16;
  line.protocol = "ripng";
  const bool is_request = message.u8(0) == request;
  const std::size_t count = message.behind(header_size).length / route_size;
  line(is_request ? " ripng-req " : " ripng-resp ");
  if (is_request && count == 1 && message.u8(header_size + 19) == infinity) return line("dump");
  line(count, ":");
  for (std::size_t i = 0; i < count && line.is_open(); ++i) {
    const OctetView route = message.part(header_size + i * route_size);
    line(" ", route.ipv6(0), "/", route.u8(18));
    if (route.u16(16) != 0) line(" [", route.u16(16), "]");
    if (!is_request && route.u8(19) != 0) line(" (", route.u8(19), ")");
  }
}

void summarise_eigrp(Line& line, const Message& message) {
  static constexpr Names opcodes = "1=Update|3=Query|Reply|Hello";
  line.protocol = "eigrp";
  line.require(message.u8(1).is_present);
  line("EIGRP ", NameOr{opcodes, message.u8(1), "unknown (", ")"}, ", length: ", message.length);
}

void summarise_pim(Line& line, const Message& message) {
  static constexpr Names types =
      "Hello|Register|Register Stop|Join / Prune|Bootstrap|Assert|Graft|Graft Acknowledgement|"
      "Candidate RP Advertisement|Prune Refresh|DF Election|ECMP Redirect";
  line.protocol = "pim";
  const Field8 version = message.u8(0).bits(4, 4);
  const std::string_view name = types[message.u8(0).bits(0, 4)];
  line("PIMv", version);
  if (version == 2) line(", ", name.empty() ? "Unknown Type" : name);
  line(", length ", message.length);
}

/// RFC 2281.
void summarise_hsrp(Line& line, const Message& message) {
  static constexpr Names operations = "hello|coup|resign";
  static constexpr Names states = "initial|learn|listen|4=speak|8=standby|16=active";
  line.protocol = "hsrp";
  line("HSRPv", message.u8(0));
  if (message.u8(0) != 0 || !line.require(message.u16(6).is_present)) return;
  line("-", NameOr{operations, message.u8(1), "unknown (", ")"}, " ", message.length,
       ": state=", NameOr{states, message.u8(2), "Unknown (", ")"}, " group=", message.u8(6), " ");
  if (message.u8(7) != 0) line("[reserved=", message.u8(7), "!] ");
  line("addr=", message.ipv4(16));
}

/// RFC 5880. The port tells the kind of session.
void summarise_bfd(Line& line, const Message& message, std::string_view kind) {
  static constexpr Names states = "AdminDown|Down|Init|Up";
  static constexpr Names flags =
      "Poll|Final|Control Plane Independent|Authentication Present|Demand|Multipoint";
  line.protocol = "bfd";
  line("BFDv", message.u8(0).bits(5, 3), ", ", kind, ", State ", states[message.u8(1) >> 6],
       ", Flags: [");
  std::uint32_t highest_first = 0;
  for (unsigned bit = 0; bit < 6; ++bit) highest_first |= (message.u8(1) >> (5 - bit) & 1U) << bit;
  line.flags(highest_first, flags, ", ");
  line("], length: ", message.length);
}

void summarise_ldp(Line& line, const Message& message) {
  line.protocol = "ldp";
  line("LDP, Label-Space-ID: ", message.ipv4(4), ":", message.u16(8),
       ", pdu-length: ", message.u16(2));
}

}  // namespace

const Dissector bfd_dissector{
    .summarise = [](Line& line, const Message& bfd) { summarise_bfd(line, bfd, "Control"); }};
const Dissector bfd_lag_dissector{
    .summarise = [](Line& line, const Message& bfd) { summarise_bfd(line, bfd, "Lag"); }};
const Dissector bfd_multihop_dissector{
    .summarise = [](Line& line, const Message& bfd) { summarise_bfd(line, bfd, "Multihop"); }};
const Dissector eigrp_dissector{.summarise = summarise_eigrp};
const Dissector hsrp_dissector{.summarise = summarise_hsrp};
const Dissector ldp_dissector{.summarise = summarise_ldp};
const Dissector pim_dissector{.summarise = summarise_pim};
const Dissector rip_dissector{.summarise = summarise_rip};
const Dissector ripng_dissector{.summarise = summarise_ripng};

}  // namespace bloat::trace
