// The lines of TCP and its options.
#include "bloat/trace/protocols/ip_summary.hpp"

namespace bloat::trace {
namespace {

void summarise_cookie(Line& line, OctetView cookie) {
  cookie.size() == 0 ? line(" cookiereq") : line(" cookie ", HexOctets{cookie.octets});
}

void summarise_sack_blocks(Line& line, OctetView blocks, std::size_t size) {
  if (size % 8 != 0) return line(" invalid sack");
  line(" ", size / 8, " ");
  for (std::size_t at = 0; at < size; at += 8)
    line("{", blocks.u32(at), ":", blocks.u32(at + 4), "}");
}

/// False if the option has no wording of its own, or the wrong size for it.
bool summarise_fixed_option(Line& line, std::uint8_t kind, OctetView data) {
  static constexpr Names one_word = "6=echo|echoreply|11=cc|ccnew|ccecho";
  const auto is = [&](std::uint8_t its_kind, std::size_t size) {
    return kind == its_kind && data.size() == size;
  };
  if (is(8, 8)) {
    line("TS val ", data.u32(0), " ecr ", data.u32(4));
  } else if (is(2, 2)) {
    line("mss ", data.u16(0));
  } else if (is(3, 1)) {
    line("wscale ", data.u8(0));
  } else if (is(4, 0)) {
    line("sackOK");
  } else if (is(19, 16)) {
    line("md5 shared secret not supplied with -M, can't check - ", HexOctets{data.octets});
  } else if (is(20, 2)) {
    line("scps cap ", HexNumber{data.u8(0), 2}, " id ", data.u8(1));
  } else if (is(28, 2)) {
    const unsigned timeout = data.u16(0) >> 1;
    line("uto 0x", HexNumber{data.u16(0)}, " ", data.u16(0).has(1) ? 60 * timeout : timeout);
  } else if (data.size() == 4 && !one_word[kind].empty()) {
    line(one_word[kind], " ", data.u32(0));
  } else {
    return false;
  }
  return true;
}

void summarise_tcp_option(Line& line, std::uint8_t kind, OctetView data) {
  constexpr std::uint8_t sack = 5, authentication = 29, fast_open = 34, experiment = 254;
  constexpr std::uint16_t fast_open_experiment = 0xf989;
  if (summarise_fixed_option(line, kind, data)) return;
  if (kind == sack) {
    line("sack");
    summarise_sack_blocks(line, data, data.size());
  } else if (kind == fast_open) {
    line("tfo ");
    summarise_cookie(line, data);
  } else if (kind == experiment && data.u16(0) == fast_open_experiment) {
    line("exp-tfo");
    summarise_cookie(line, data.part(2));
  } else if (kind == experiment && data.size() >= 2) {
    line("exp-", HexNumber{data.u16(0), 4});
  } else if (kind == authentication && data.size() >= 2) {
    line("tcp-ao keyid ", data.u8(0), " rnextkeyid ", data.u8(1));
    if (data.size() > 2) line(" mac 0x", HexOctets{data.part(2).octets});
  } else {
    line("unknown-", kind, data.size() > 0 ? " 0x" : "", HexOctets{data.octets});
  }
}

/// An option in which the capture ends. `size` is that of its whole data.
void summarise_cut_option(Line& line, std::uint8_t kind, OctetView data, std::size_t size) {
  static constexpr Names names = "2=mss|wscale|5=sack|8=TS|19=md5|29=tcp-ao|mptcp|34=tfo|254=exp";
  constexpr std::uint8_t sack = 5;
  line(NameOr{names, kind, "unknown-"});
  if (kind == sack) summarise_sack_blocks(line, data, size);
  line.require(false);
}

/// False if an option has an invalid length.
bool summarise_tcp_options(Line& line, const TcpView& tcp) {
  constexpr std::uint8_t end = 0, noop = 1, multipath = 30;
  const OctetView options{tcp.options()};
  const std::size_t stated = tcp.header_size() - tcp_header_size;
  line(", options [");
  for (std::size_t at = 0; at < stated;) {
    if (at > 0) line(",");
    if (!line.require(at < options.size())) return true;
    const std::uint8_t kind = options.u8(at);
    if (kind == end || kind == noop) {
      line(kind == end ? "eol" : "nop");
      at = kind == end ? stated : at + 1;
      continue;
    }
    const std::size_t size = options.u8(at + 1);
    line.require(at + 1 < options.size() || at + 1 == stated);
    if (size < 2 || at + size > stated) {
      line("[bad opt]]");
      return false;
    }
    const OctetView data = options.part(at + 2, size - 2);
    if (data.size() < size - 2) {
      summarise_cut_option(line, kind, data, size - 2);
    } else if (kind != multipath) {
      summarise_tcp_option(line, kind, data);
    } else if (!summarise_mptcp(line, data)) {
      line("[bad opt]");
      return false;
    }
    at += size;
  }
  line("]");
  return true;
}

}  // namespace

void summarise_tcp(Line& line, const Message& segment) {
  static constexpr Names letters = "F|S|R|P|.|U|E|W";
  line.protocol = "tcp";
  const auto tcp = TcpView::parse(segment.octets);
  if (!line.require(tcp.has_value()) || !tcp) return;
  const std::size_t header_size = tcp->header_size();
  if (header_size < tcp_header_size) {
    return line(" tcp ", segment.length - header_size, " [bad hdr length ", header_size,
                " - too short, < 20]");
  }
  const Message payload = payload_of(*tcp, segment);
  if (line.style.quiet) return line("tcp ", payload.length);
  line("Flags [");
  line.flags(tcp->flags(), letters, {});
  line("]");
  if (header_size > segment.length) {
    return line(" [bad hdr length ", header_size, " - too long, > ", segment.length, "]");
  }
  if (payload.length > 0) {
    line(", seq ", tcp->sequence(), ":",
         static_cast<std::uint32_t>(tcp->sequence() + payload.length));
  } else if (tcp->has(tcp_flag::syn | tcp_flag::fin | tcp_flag::rst)) {
    line(", seq ", tcp->sequence());
  }
  if (tcp->has(tcp_flag::ack)) line(", ack ", tcp->acknowledgement());
  line(", win ", tcp->window());
  if (tcp->has(tcp_flag::urg)) line(", urg ", tcp->urgent());
  if (header_size > tcp_header_size && !summarise_tcp_options(line, *tcp)) return;
  line(", length ", payload.length);
  const Dissector* const dissector = payload.length > 0 ? dissector_for(*tcp) : nullptr;
  if (dissector != nullptr) dissector->summarise(line, payload);
}

}  // namespace bloat::trace
