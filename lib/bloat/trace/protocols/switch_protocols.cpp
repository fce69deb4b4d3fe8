// The lines of what switches send by themselves: CDP, DTP, VTP, loopback tests and pause frames.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void summarise_cdp(Line& line, const Message& message) {
  constexpr std::uint16_t device_id = 1;
  constexpr std::size_t header_size = 4;
  line.protocol = "cdp";
  line("CDPv", message.u8(0), ", ttl: ", message.u8(1), "s");
  const OctetView first = message.part(header_size);
  if (first.u16(0) != device_id) return;
  line.require(first.u16(2) <= first.size());
  line(", Device-ID '", PacketText{first.part(0, first.u16(2)).part(header_size).octets}, "'");
}

void summarise_dtp(Line& line, const Message& message) {
  line.protocol = "dtp";
  line("DTPv", message.u8(0), ", length ", message.length);
}

void summarise_vtp(Line& line, const Message& message) {
  static constexpr Names types =
      "1=Summary advertisement|Subset advertisement|Advertisement request|Join message";
  line.protocol = "vtp";
  const std::string_view name = types[message.u8(1)];
  line("VTPv", message.u8(0), ", Message ", name.empty() ? "Unknown message type" : name, " (0x",
       HexNumber{message.u8(1), 2}, "), length ", message.length);
}

/// Ethernet's configuration test, whose numbers have their low octet first.
void summarise_loopback_test(Line& line, const Message& message) {
  constexpr unsigned reply = 1, forward = 2;
  const auto number = [](OctetView at) -> unsigned { return at.u8(1) << 8 | at.u8(0); };
  line.protocol = "loopback";
  const Message function = message.behind(2 + number(message));
  line("Loopback");
  line.require(function.size() >= 4);
  line(", skipCount ", number(message));
  if (number(function) == reply) {
    line(", Reply, receipt number ", number(function.part(2)), ", data (",
         function.behind(4).length, " octets)");
  } else if (number(function) == forward) {
    line(", Forward Data, forwarding address ", function.mac(2), ", data (",
         function.behind(8).length, " octets)");
  }
}

void summarise_mac_control(Line& line, const Message& message) {
  static constexpr Names opcodes = "1=Pause";
  line.protocol = "mpcp";
  line.require(message.u16(0).is_present);
  line("MPCP, Opcode ", NameOr{opcodes, message.u16(0), "Unknown (", ")"}, ", length ",
       message.length);
}

}  // namespace

const Dissector cdp_dissector{.summarise = summarise_cdp};
const Dissector dtp_dissector{.summarise = summarise_dtp};
const Dissector loopback_test_dissector{.summarise = summarise_loopback_test};
const Dissector mac_control_dissector{.summarise = summarise_mac_control};
const Dissector vtp_dissector{.summarise = summarise_vtp};

}  // namespace bloat::trace
