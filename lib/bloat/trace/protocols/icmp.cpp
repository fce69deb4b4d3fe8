// ICMP for IPv4.
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_routers(FieldWriter& out, const RouterAdvertisementView& advertisement) {
  out.put("lifetime", advertisement.lifetime);
  if (!out.require(advertisement.entry_words == 2)) return;
  const auto routers = out.list("routers");
  for (std::size_t i = 0; i < advertisement.count && !out.has_flaw(); ++i) {
    const auto router = out.item();
    out.put("address", advertisement.router(i));
    out.put("preference", static_cast<std::int32_t>(advertisement.preference(i)));
    out.require(advertisement.preference(i).is_present);
  }
}

void write_icmp(FieldWriter& out, const Message& message) {
  using namespace icmp_message;
  static constexpr Names types =
      "echo reply|3=destination unreachable|source quench|redirect|8=echo request|"
      "router advertisement|router solicitation|time exceeded|parameter problem|timestamp request|"
      "timestamp reply|information request|information reply|mask request|mask reply";
  constexpr std::uint8_t fragmentation_needed = 4;
  const IcmpView icmp{message};
  const std::uint8_t type = icmp.type();
  out.named("type", icmp.type(), types);
  out.put("code", icmp.code());
  out.put("checksum", icmp.checksum());
  if (type == echo_reply || type == echo_request ||
      (type >= timestamp_request && type <= mask_reply)) {
    out.put("id", icmp.id());
    out.put("sequence", icmp.sequence());
  }
  if (!out.require(icmp.parameter().is_present)) return;
  switch (type) {
    case router_advertisement: return write_routers(out, {message});
    case timestamp_request:
    case timestamp_reply:
      out.put("originate_time", icmp.body().u32(0));
      out.put("receive_time", icmp.body().u32(4));
      return out.put("transmit_time", icmp.body().u32(8));
    case mask_request:
    case mask_reply: return out.put("mask", icmp.body().ipv4(0));
    case unreachable:
      if (icmp.code() == fragmentation_needed) out.put("mtu", icmp.next_hop_mtu());
      break;
    case redirect: out.put("gateway", icmp.gateway()); break;
    case parameter_problem: out.put("pointer", icmp.pointer()); break;
    case source_quench:
    case time_exceeded: break;
    default: return;
  }
  write_inner_packet(out, "quoted", {EtherType::ipv4, message.behind(icmp_header_size)});
}

void summarise_unreachable(Line& line, const IcmpView& icmp, const IpView& quoted) {
  static constexpr Names subjects =
      "net |host |6=net |host |9=net |host |net |host |host |host |host ";
  static constexpr Names reasons =
      "4= - need to frag| - source route failed| - unknown| - unknown| - source host isolated|"
      " - admin prohibited| - admin prohibited| - tos prohibited| - tos prohibited|"
      " - admin prohibited filter| - host precedence violation| - precedence cutoff";
  static constexpr Names transports = "6=tcp|17=udp";
  const std::uint8_t code = icmp.code();
  const auto protocol = static_cast<std::uint8_t>(quoted.protocol);
  const Field16 port = OctetView{quoted.payload}.u16(2);
  line("ICMP ", subjects[code], quoted.destination());
  if (code == 2) line(" protocol ", protocol);
  if (code == 3) line(" ", NameOr{transports, protocol, "protocol "}, " port ", port);
  line(" unreachable", reasons[code]);
  if (code == 4 && icmp.next_hop_mtu() != 0) line(" (mtu ", icmp.next_hop_mtu(), ")");
  if (code > 15) line(" - #", code);
}

void summarise_redirect(Line& line, const IcmpView& icmp, const IpView& quoted) {
  const std::uint8_t code = icmp.code();
  line("ICMP redirect");
  if (code > 3) return line("-#", code, " ", quoted.destination(), " to ", icmp.gateway());
  if (code > 1) line("-tos");
  line(" ", quoted.destination(), code % 2 == 0 ? " to net " : " to host ", icmp.gateway());
}

void summarise_routers(Line& line, const RouterAdvertisementView& advertisement) {
  const unsigned seconds = advertisement.lifetime;
  line("ICMP router advertisement lifetime ");
  if (seconds >= 3600) line(seconds / 3600, ":");
  if (seconds >= 60) line(Padded{seconds / 60 % 60, seconds >= 3600 ? 2 : 1}, ":");
  line(Padded{seconds % 60, seconds >= 60 ? 2 : 1}, " ", advertisement.count, ":");
  if (advertisement.entry_words != 2) return line(" [size ", advertisement.entry_words, "]");
  for (std::size_t i = 0; i < advertisement.count; ++i) {
    line(" {", advertisement.router(i), " ", advertisement.preference(i), "}");
  }
}

void summarise_time_of_day(Line& line, std::string_view label, Field32 milliseconds) {
  const std::uint32_t seconds = milliseconds / 1000;
  line.require(milliseconds.is_present);
  line(label, Padded{seconds / 3600, 2}, ":", Padded{seconds / 60 % 60, 2}, ":",
       Padded{seconds % 60, 2}, ".", Padded{milliseconds % 1000, 3});
}

void summarise_icmp(Line& line, const Message& message) {
  using namespace icmp_message;
  static constexpr Names plain_types =
      "4=source quench|10=router solicitation|15=information request|information reply|"
      "address mask request";
  static constexpr Names expiries = "time exceeded in-transit|ip reassembly time exceeded";
  line.protocol = "icmp";
  const IcmpView icmp{message};
  if (!line.require(icmp.parameter().is_present)) return;
  switch (icmp.type()) {
    case echo_request: line("ICMP echo request, id ", icmp.id(), ", seq ", icmp.sequence()); break;
    case echo_reply: line("ICMP echo reply, id ", icmp.id(), ", seq ", icmp.sequence()); break;
    case unreachable:
    case redirect:
      if (const auto quoted = IpView::parse(icmp.body().octets)) {
        (icmp.type() == redirect ? summarise_redirect : summarise_unreachable)(line, icmp, *quoted);
      } else {
        line.require(false);
      }
      break;
    case router_advertisement: summarise_routers(line, {message}); break;
    case time_exceeded: line("ICMP ", NameOr{expiries, icmp.code(), "time exceeded-#"}); break;
    case parameter_problem:
      icmp.code() == 0 ? line("ICMP parameter problem - octet ", icmp.pointer())
                       : line("ICMP parameter problem - code ", icmp.code());
      break;
    case timestamp_request:
      line("ICMP time stamp query id ", icmp.id(), " seq ", icmp.sequence());
      break;
    case timestamp_reply:
      line("ICMP time stamp reply id ", icmp.id(), " seq ", icmp.sequence());
      summarise_time_of_day(line, ": org ", icmp.body().u32(0));
      summarise_time_of_day(line, ", recv ", icmp.body().u32(4));
      summarise_time_of_day(line, ", xmit ", icmp.body().u32(8));
      break;
    case mask_reply: line("ICMP address mask is 0x", HexNumber{icmp.body().u32(0), 8}); break;
    default: line("ICMP ", NameOr{plain_types, icmp.type(), "type-#"});
  }
  line(", length ", message.length);
}

}  // namespace

const Dissector icmp_dissector{"icmp", write_icmp, summarise_icmp};

}  // namespace bloat::trace
