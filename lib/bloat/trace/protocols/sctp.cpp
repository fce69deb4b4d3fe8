// The lines of SCTP (RFC 9260).
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void summarise_sctp_chunk(Line& line, OctetView chunk) {
  static constexpr Names types =
      "DATA|INIT|INIT ACK|SACK|HB REQ|HB ACK|ABORT|SHUTDOWN|SHUTDOWN ACK|OP ERR|COOKIE ECHO|"
      "COOKIE ACK|ECN ECHO|ECN CWR|SHUTDOWN COMPLETE|192=FOR CUM TSN|REL CTRL";
  constexpr std::uint8_t data = 0, init = 1, init_ack = 2, sack = 3;
  const std::uint8_t type = chunk.u8(0);
  if (types[type].empty()) return line("[Unknown chunk type: 0x", HexNumber{type}, "] ");
  line("[", types[type], "] ");
  if (type == data) {
    const Field8 flags = chunk.u8(1);
    line(flags.has(4) ? "(U)" : "", flags.has(2) ? "(B)" : "", flags.has(1) ? "(E)" : "",
         flags.has(7) ? " " : "");
    line("[TSN: ", chunk.u32(4), "] [SID: ", chunk.u16(8), "] [SSEQ ", chunk.u16(10), "] [PPID 0x",
         HexNumber{chunk.u32(12)}, "] ");
  } else if (type == init || type == init_ack) {
    line("[init tag: ", chunk.u32(4), "] [rwnd: ", chunk.u32(8), "] [OS: ", chunk.u16(12),
         "] [MIS: ", chunk.u16(14), "] [init TSN: ", chunk.u32(16), "] ");
  } else if (type == sack) {
    line("[cum ack ", chunk.u32(4), "] [a_rwnd ", chunk.u32(8), "] [#gap acks ", chunk.u16(12),
         "] [#dup tsns ", chunk.u16(14), "] ");
  }
}

void summarise_sctp(Line& line, const Message& packet) {
  constexpr std::size_t header_size = 12, chunk_header_size = 4;
  line.protocol = "sctp";
  line("sctp");
  Message rest = packet.behind(header_size);
  for (unsigned number = 1; rest.length > 0; ++number) {
    const std::size_t length = rest.u16(2);
    if (!line.require(length >= chunk_header_size)) return;
    line(number == 1 ? " (" : ", (", number, ") ");
    summarise_sctp_chunk(line, rest.part(0, length));
    rest = rest.behind((length + 3) / 4 * 4);
  }
}

}  // namespace

const Dissector sctp_dissector{.summarise = summarise_sctp};

}  // namespace bloat::trace
