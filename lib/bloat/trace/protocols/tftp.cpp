// The lines of TFTP (RFC 1350), as far as it uses its own port.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

/// Appends the strings that fill `rest`. With `quote`, the first is a file's name or a message.
void summarise_tftp_strings(Line& line, OctetView rest, std::string_view quote) {
  for (; rest.size() > 0; quote = {}) {
    const std::size_t size = as_text(rest.octets).find('\0');
    if (!line.require(size != std::string_view::npos)) return;
    line(" ", quote, PacketText{rest.part(0, size).octets}, quote);
    rest = rest.part(size + 1);
  }
}

void summarise_tftp(Line& line, const Message& message) {
  static constexpr Names opcodes = "1=RRQ|WRQ|DATA|ACK|ERROR|OACK";
  static constexpr Names errors = "EUNDEF|ENOTFOUND|EACCESS|ENOSPACE|EBADOP|EBADID|EEXISTS|ENOUSER";
  constexpr std::uint16_t data = 3, ack = 4, error = 5, option_ack = 6;
  line.protocol = "tftp";
  const Field16 opcode = message.u16(0);
  line("TFTP, length ", message.length);
  line.require(opcode.is_present);
  line(", ", NameOr{opcodes, opcode, "tftp-#"});
  if (opcodes[opcode].empty()) return;
  if (opcode == data || opcode == ack) return line(" block ", message.u16(2));
  if (opcode == error) line(" ", NameOr{errors, message.u16(2), "tftp-err-#"});
  summarise_tftp_strings(line, message.part(opcode == error ? 4 : 2),
                         opcode == option_ack ? "" : "\"");
}

}  // namespace

const Dissector tftp_dissector{.summarise = summarise_tftp};

}  // namespace bloat::trace
