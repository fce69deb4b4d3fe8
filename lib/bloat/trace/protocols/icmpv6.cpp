// ICMPv6, with neighbour discovery and MLD.
#include "bloat/packet/icmpv6.hpp"
#include "bloat/trace/protocols/dns_names.hpp"
#include "bloat/trace/protocols/igmp.hpp"

namespace bloat::trace {
namespace {

constexpr Names icmpv6_types =
    "1=destination unreachable|packet too big|time exceeded in-transit|parameter problem|"
    "128=echo request|echo reply|multicast listener query|multicast listener report|"
    "multicast listener done|router solicitation|router advertisement|neighbor solicitation|"
    "neighbor advertisement|redirect|router renumbering|who-are-you request|who-are-you reply|"
    "inverse neighbor solicitation|inverse neighbor advertisement|multicast listener report v2|"
    "ha discovery request|ha discovery reply|mobile router solicitation|"
    "mobile router advertisement|155=RPL";

void write_nd_option(FieldWriter& out, const Tlv& option) {
  using namespace nd_option;
  static constexpr Names types =
      "1=source link address|target link address|prefix|redirected header|mtu|14=nonce|24=route|"
      "dns servers|31=dns search list";
  const OctetView value = option.value;
  const auto item = out.item();
  out.named("type", option.type, types);
  if (option.type == route || option.type == dns_servers || option.type == dns_search_list) {
    out.put("lifetime", value.u32(2));
  }
  switch (option.type) {
    case source_link_address:
    case target_link_address: return out.hex("link_address", value.octets, ":");
    case prefix: {
      const PrefixOptionView information{value};
      out.prefix("prefix", information.prefix.value.octets(), 16, information.length);
      out.flag("on_link", information.flags.has(0x80));
      out.flag("autonomous", information.flags.has(0x40));
      out.put("valid_lifetime", information.valid_lifetime);
      return out.put("preferred_lifetime", information.preferred_lifetime);
    }
    case mtu: return out.put("mtu", value.u32(2));
    case route: return out.prefix("prefix", value.part(6).octets, 16, value.u8(0));
    case dns_servers: return out.addresses("servers", value.part(6), 16);
    case dns_search_list: return write_dns_names(out, "domains", value.part(6));
    default: return out.hex("data", value.octets);
  }
}

void write_neighbor_discovery(FieldWriter& out, const NeighborDiscoveryView& nd) {
  using namespace icmpv6_message;
  if (nd.type == router_advertisement) {
    out.put("hop_limit", nd.hop_limit);
    out.flag("managed", nd.router_flags.has(0x80));
    out.flag("other", nd.router_flags.has(0x40));
    out.put("router_lifetime", nd.router_lifetime);
    out.put("reachable_time", nd.reachable_time);
    out.put("retransmit_time", nd.retransmit_time);
  } else if (nd.type == neighbor_advertisement) {
    out.flag("router", nd.neighbor_flags.has(0x80));
    out.flag("solicited", nd.neighbor_flags.has(0x40));
    out.flag("override", nd.neighbor_flags.has(0x20));
  }
  if (nd.type >= neighbor_solicitation) out.put("target", nd.target);
  if (nd.type == redirect) out.put("destination", nd.destination);
  const auto options = out.list("options");
  out.require(NeighborDiscoveryView::option_format.for_each(
      nd.options(), [&](const Tlv& option) { write_nd_option(out, option); }));
}

void write_icmpv6(FieldWriter& out, const Message& message) {
  using namespace icmpv6_message;
  const IcmpView icmp{message};
  const std::uint8_t type = icmp.type();
  out.named("type", icmp.type(), icmpv6_types);
  out.put("code", icmp.code());
  out.put("checksum", icmp.checksum());
  if (type == echo_request || type == echo_reply) {
    out.put("id", icmp.id());
    out.put("sequence", icmp.sequence());
  } else if (type >= listener_query && type <= listener_done) {
    write_membership(out, {message, 16}, message.length);
  } else if (type == listener_report_v2) {
    write_group_records(out, {message, 16});
  } else if (type >= router_solicitation && type <= redirect) {
    if (out.require(icmp.parameter().is_present)) write_neighbor_discovery(out, {message});
  } else if (type >= unreachable && type <= parameter_problem &&
             out.require(icmp.parameter().is_present)) {
    if (type == too_big) out.put("mtu", icmp.parameter());
    if (type == parameter_problem) out.put("pointer", icmp.parameter());
    write_inner_packet(out, "quoted", {EtherType::ipv6, message.behind(icmp_header_size)});
  }
}

void summarise_unreachable6(Line& line, const IcmpView& icmp) {
  static constexpr Names reasons =
      "unreachable route| unreachable prohibited|beyond scope|unreachable address|unreachable port";
  static constexpr Names transports = "6=tcp|17=udp";
  const std::uint8_t code = icmp.code();
  line.require(icmp.code().is_present);
  line(", ", reasons[code]);
  const auto quoted = IpView::parse(icmp.body().octets);
  if (!line.require(quoted.has_value()) || !quoted) return;
  if (code == 4) {
    const NameOr transport{transports, static_cast<std::uint8_t>(quoted->protocol), "protocol "};
    return line(", ", quoted->destination(), " ", transport, " port ",
                OctetView{quoted->payload}.u16(2));
  }
  line(" ", quoted->destination());
  if (code == 2) line(", source address ", quoted->source());
}

void summarise_listener(Line& line, const MembershipView& mld, std::size_t length) {
  if (mld.type != icmpv6_message::listener_query || length < mld.short_size + 4) {
    return line("max resp delay: ", mld.max_response_code, " addr: ", mld.group);
  }
  line(" v2");
  line(" [gaddr ", mld.group);
  line.require(mld.source_count.is_present);
  if (mld.source_count != 0) line(", ", mld.source_count, " source(s)");
  line("]");
}

void summarise_icmpv6(Line& line, const Message& message) {
  using namespace icmpv6_message;
  static constexpr Names problems = "erroneous|next header|option|incomplete header chain";
  static constexpr Names rpl_codes =
      "DODAG Information Solicitation|DODAG Information Object|Destination Advertisement Object|"
      "Destination Advertisement Object Ack";
  line.protocol = "icmp6";
  const IcmpView icmp{message};
  const NeighborDiscoveryView nd{message};
  const std::uint8_t code = icmp.code();
  line.require(icmp.type().is_present);
  line("ICMP6, ", NameOr{icmpv6_types, icmp.type(), "unknown icmp6 type (", ")"});
  switch (icmp.type()) {
    case unreachable:
      if (code > 4) return line(", unknown unreach code (", code, ")");
      summarise_unreachable6(line, icmp);
      break;
    case rpl: line(", (CLR)", NameOr{rpl_codes, code, "RPL message, unknown code "}); break;
    case too_big: line(", mtu ", icmp.parameter()); break;
    case time_exceeded:
      if (code == 0) line(" for ", icmp.body().ipv6(ipv6_field::destination));
      if (code == 1) line(" (reassembly)");
      if (code > 1) line(", unknown code (", code, ")");
      break;
    case parameter_problem:
      problems[code].empty() ? line(", code-#", code)
                             : line(", ", problems[code], " - octet ", icmp.parameter());
      break;
    case echo_request:
    case echo_reply: line(", id ", icmp.id(), ", seq ", icmp.sequence()); break;
    case listener_query:
    case listener_report:
    case listener_done: summarise_listener(line, {message, 16}, message.length); break;
    case listener_report_v2:
      line(", ", MembershipView{message, 16}.record_count, " group record(s)");
      break;
    case neighbor_solicitation: line(", who has ", nd.target); break;
    case neighbor_advertisement: line(", tgt is ", nd.target); break;
    case redirect: line(", ", nd.destination, " to ", nd.target); break;
    default: break;
  }
  line(", length ", message.length);
}

}  // namespace

const Dissector icmpv6_dissector{"icmpv6", write_icmpv6, summarise_icmpv6};

}  // namespace bloat::trace
