// PPP and PPPoE.
#include "bloat/trace/protocols/ppp.hpp"
#include "bloat/packet/ppp.hpp"

namespace bloat::trace {
namespace {

constexpr Names pppoe_codes = "7=PADO|9=PADI|25=PADR|101=PADS|167=PADT";

void summarise_ppp_code(Line& line, const Message& message, const Names& codes,
                        std::string_view unknown) {
  const std::string_view name = codes[message.u8(0)];
  line(", ", name.empty() ? unknown : name, " (0x", HexNumber{message.u8(0), 2}, "), id ",
       message.u8(1));
}

/// RFC 1994.
void summarise_chap(Line& line, const Message& message) {
  static constexpr Names codes = "1=Challenge|Response|Success|Fail";
  summarise_ppp_code(line, message, codes, "unknown");
  if (codes[message.u8(0)].empty()) return;
  const OctetView data = message.part(0, message.u16(2)).part(4);
  if (message.u8(0) > 2) return line(", Msg ", PacketText{data.octets});
  line(", Value ", HexOctets{data.part(1, data.u8(0)).octets}, ", Name ",
       PacketText{data.part(1 + data.u8(0)).octets});
}

/// RFC 1334.
void summarise_pap(Line& line, const Message& message) {
  static constexpr Names codes = "1=Auth-Req|Auth-ACK|Auth-NACK";
  summarise_ppp_code(line, message, codes, "unknown");
  if (codes[message.u8(0)].empty()) return;
  const auto counted = [](OctetView at) { return PacketText{at.part(1, at.u8(0)).octets}; };
  const OctetView data = message.part(4);
  if (message.u8(0) > 1) return line(", Msg ", counted(data));
  line(", Peer ", counted(data), ", Name ", counted(data.part(1 + data.u8(0))));
}

/// A tag is shown as text if most of it is printable, and otherwise in hex.
void summarise_pppoe_tag(Line& line, const Tlv& tag) {
  static constexpr Names names =
      "EOL|257=Service-Name|AC-Name|Host-Uniq|AC-Cookie|Vendor-Specific|272=Relay-Session-ID|"
      "288=PPP-Max-Payload|513=Service-Name-Error|AC-System-Error|Generic-Error";
  constexpr std::size_t max_text_size = 79;
  names[tag.type].empty() ? line(" [TAG-0x", HexNumber{tag.type}) : line(" [", names[tag.type]);
  const auto is_unprintable = [](char c) { return c < ' ' || c > '~'; };
  std::string text(as_text(tag.value.part(0, max_text_size).octets));
  if (2 * std::ranges::count_if(text, is_unprintable) < std::ssize(text)) {
    std::ranges::replace_if(text, is_unprintable, '.');
    line(" \"", text, "\"");
  } else if (!text.empty()) {
    line(" 0x");
    for (const std::uint8_t octet : tag.value.octets) {
      constexpr std::string_view digits = "0123456789ABCDEF";
      line(digits.substr(octet >> 4, 1), digits.substr(octet & 15, 1));
    }
  }
  line("]");
}

Message pppoe_payload(const Message& message) {
  return message.behind(PppoeView::header_size).limited_to(PppoeView{message}.length);
}

void write_pppoe(FieldWriter& out, const Message& message) {
  const PppoeView pppoe{message};
  out.named("code", pppoe.code, pppoe_codes);
  out.put("session", pppoe.session);
  out.put("length", pppoe.length);
  if (pppoe.code != PppoeView::session_data) return;
  out.put("protocol", PppView{pppoe_payload(message)}.protocol);
}

std::optional<InnerPacket> inside_pppoe(const Message& message) {
  if (PppoeView{message}.code != PppoeView::session_data) return std::nullopt;
  return inside_ppp(pppoe_payload(message));
}

void summarise_pppoe(Line& line, const Message& message) {
  line.protocol = "pppoe";
  const PppoeView pppoe{message};
  line.require(pppoe.length.is_present);
  line("PPPoE ");
  if (pppoe.code != PppoeView::session_data) line(NameOr{pppoe_codes, pppoe.code, "PAD-"});
  if (pppoe.session != 0) line(" [ses 0x", HexNumber{pppoe.session}, "]");
  if (pppoe.code == PppoeView::session_data) {
    line(" ");
    return summarise_ppp(line, pppoe_payload(message));
  }
  bool has_ended = false;
  line.require(PppoeView::tag_format.for_each(pppoe_payload(message), [&](const Tlv& tag) {
    if (!has_ended && tag.value.size() == tag.length) summarise_pppoe_tag(line, tag);
    has_ended |= tag.type == 0;
  }));
}

}  // namespace

std::optional<InnerPacket> inside_ppp(const Message& frame) {
  const PppView ppp{frame};
  const Message packet = frame.behind(ppp.header_size);
  switch (ppp.protocol) {
    case ppp_protocol::ipv4: return InnerPacket{EtherType::ipv4, packet};
    case ppp_protocol::ipv6: return InnerPacket{EtherType::ipv6, packet};
    case ppp_protocol::mpls: return InnerPacket{EtherType::mpls, packet};
    default: return std::nullopt;
  }
}

void summarise_ppp(Line& line, const Message& frame) {
  static constexpr Names protocols =
      "33=IP|87=IP6|253=Compressed|641=MPLS|32801=IPCP|32803=OSICP|32855=IP6CP|33021=CCP|"
      "33409=MPLSCP|49185=LCP|49187=PAP|49699=CHAP";
  static constexpr Names control_codes =
      "Vendor-Extension|Conf-Request|Conf-Ack|Conf-Nack|Conf-Reject|Term-Request|Term-Ack|"
      "Code-Reject|Prot-Reject|Echo-Request|Echo-Reply|Disc-Req|Ident|Time-Rem|Reset-Req|Reset-Ack";
  line.protocol = "ppp";
  const PppView ppp{frame};
  if (!line.require(ppp.protocol.is_present)) return;
  const std::string_view name = protocols[ppp.protocol];
  const HexNumber number{ppp.protocol, 4};
  if (line.style.link_header) {
    line(name.empty() ? "unknown" : name, " (0x", number, "), length ", frame.length);
    if (name.empty()) return;
    line(": ");
  }
  if (name.empty()) return line("unknown PPP protocol (0x", number, ") ");
  if (const auto inner = inside_ppp(frame)) return summarise_inner(line, *inner);
  if (ppp.protocol == ppp_protocol::compressed) return line("compressed PPP data");
  const Message message = frame.behind(ppp.header_size);
  line(name);
  if (ppp.protocol == ppp_protocol::chap) return summarise_chap(line, message);
  if (ppp.protocol == ppp_protocol::pap) return summarise_pap(line, message);
  summarise_ppp_code(line, message, control_codes, "Unknown Opcode");
  line(", length ", message.length + 2);
}

const Dissector pppoe_dissector{"pppoe", write_pppoe, summarise_pppoe, inside_pppoe};

}  // namespace bloat::trace
