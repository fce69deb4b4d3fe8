// The lines of ESP and EAPOL, which have no fields.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void summarise_esp(Line& line, const Message& message) {
  line.protocol = "esp";
  line("ESP(spi=0x", HexNumber{message.u32(0), 8}, ",seq=0x", HexNumber{message.u32(4)},
       "), length ", message.length);
}

/// RFC 3948.
void summarise_esp_in_udp(Line& line, const Message& message) {
  if (message.length == 1 && message.u8(0) == 0xff) return line("isakmp-nat-keep-alive");
  if (message.u32(0) == 0) return line("UDP, length ", message.length);  // IKE.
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

}  // namespace

const Dissector esp_dissector{.summarise = summarise_esp};
const Dissector esp_in_udp_dissector{.summarise = summarise_esp_in_udp};
const Dissector eapol_dissector{.summarise = summarise_eapol};

}  // namespace bloat::trace
