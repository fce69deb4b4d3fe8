// The lines of ESP, IKE, EAPOL and RADIUS, which have no fields.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void summarise_esp(Line& line, const Message& message) {
  line.protocol = "esp";
  line("ESP(spi=0x", HexNumber{message.u32(0), 8}, ",seq=0x", HexNumber{message.u32(4)},
       "), length ", message.length);
}

/// RFC 2408 and 7296.
void summarise_ike(Line& line, const Message& message) {
  static constexpr Names exchanges =
      "none|base|ident|auth|agg|inf|32=oakley-quick|oakley-newgroup|ikev2_init|ikev2_auth|child_sa|"
      "inf2";
  line.protocol = "isakmp";
  line.require(message.u32(24).is_present);
  line("isakmp:");
  const unsigned version = message.u8(17) >> 4;
  const NameOr exchange{exchanges, message.u8(18), "#"};
  const Field8 flags = message.u8(19);
  const bool is_first_phase = message.u32(20) == 0;
  if (version == 1) {
    // Only the first message, which has no responder's cookie, says by itself who sent it.
    line(is_first_phase ? " phase 1 " : " phase 2/others ", message.u64(8) == 0 ? "I " : "? ",
         exchange);
    if (flags != 0) line("[", flags.has(1) ? "E" : "", flags.has(2) ? "C" : "", "]");
  } else if (version == 2) {
    line(is_first_phase ? " parent_sa " : " child_sa  ", exchange);
    if (flags != 0)
      line("[", flags.has(8) ? "I" : "", flags.has(16) ? "V" : "", flags.has(32) ? "R" : "", "]");
  }
}

/// RFC 3948.
void summarise_esp_in_udp(Line& line, const Message& message) {
  if (message.length == 1 && message.u8(0) == 0xff) return line("isakmp-nat-keep-alive");
  if (message.size() >= 4 && message.u32(0) == 0) {
    line("NONESP-encap: ");
    return summarise_ike(line, message.behind(4));
  }
  line("UDP-encap: ");
  summarise_esp(line, message);
}

void summarise_eapol(Line& line, const Message& message) {
  static constexpr Names types = "EAP packet|EAPOL start|EAPOL logoff|EAPOL key|EAPOL ASF alert";
  line.protocol = "eap";
  const std::string_view name = types[message.u8(1)];
  line(name.empty() ? "unknown" : name, " (", message.u8(1), ") v", message.u8(0), ", len ",
       message.u16(2));
}

void summarise_radius(Line& line, const Message& message) {
  static constexpr Names codes =
      "1=Access-Request|Access-Accept|Access-Reject|Accounting-Request|Accounting-Response|"
      "11=Access-Challenge|Status-Server|Status-Client|40=Disconnect-Request|Disconnect-ACK|"
      "Disconnect-NAK|CoA-Request|CoA-ACK|CoA-NAK";
  line.protocol = "radius";
  const std::string_view name = codes[message.u8(0)];
  line("RADIUS, ", name.empty() ? "Unknown Command" : name, " (", message.u8(0), "), id: 0x",
       HexNumber{message.u8(1), 2}, " length: ", message.u16(2));
}

}  // namespace

const Dissector ike_dissector{.summarise = summarise_ike};
const Dissector radius_dissector{.summarise = summarise_radius};
const Dissector esp_dissector{.summarise = summarise_esp};
const Dissector esp_in_udp_dissector{.summarise = summarise_esp_in_udp};
const Dissector eapol_dissector{.summarise = summarise_eapol};

}  // namespace bloat::trace
