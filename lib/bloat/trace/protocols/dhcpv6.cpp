// DHCPv6.
#include "bloat/packet/dhcpv6.hpp"
#include "bloat/trace/protocols/dissector.hpp"
#include "bloat/trace/protocols/dns_names.hpp"

namespace bloat::trace {
namespace {

constexpr Names dhcpv6_types =
    "1=solicit|advertise|request|confirm|renew|rebind|reply|release|decline|reconfigure|inf-req|"
    "relay-fwd|relay-reply|leasequery|leasequery-reply";

// `depth` counts the options that are around those at hand.
void write_dhcpv6_message(FieldWriter& out, const Dhcpv6View& dhcp, unsigned depth);
void write_dhcpv6_options(FieldWriter& out, OctetView area, unsigned depth);

void write_dhcpv6_option(FieldWriter& out, const Tlv& option, unsigned depth) {
  using namespace dhcpv6_option;
  static constexpr Names codes =
      "1=client id|server id|ia_na|ia_ta|address|option request|preference|elapsed time|"
      "relay message|13=status|rapid commit|user class|vendor class|vendor specific|interface id|"
      "23=dns servers|domain list|ia_pd|prefix|39=client fqdn|56=ntp server";
  const OctetView value = option.value;
  const auto item = out.item();
  out.named("code", option.type, codes);
  switch (option.type) {
    case ia_ta:
      out.put("iaid", value.u32(0));
      return write_dhcpv6_options(out, value.part(4), depth);
    case ia_na:
    case ia_pd:
      out.put("iaid", value.u32(0));
      out.put("t1", value.u32(4));
      out.put("t2", value.u32(8));
      return write_dhcpv6_options(out, value.part(12), depth);
    case ia_address:
      out.put("address", value.ipv6(0));
      out.put("preferred_lifetime", value.u32(16));
      out.put("valid_lifetime", value.u32(20));
      return write_dhcpv6_options(out, value.part(24), depth);
    case ia_prefix:
      out.put("preferred_lifetime", value.u32(0));
      out.put("valid_lifetime", value.u32(4));
      if (!out.require(value.ipv6(9).is_present)) return;
      out.prefix("prefix", value.part(9).octets, 16, value.u8(8));
      return write_dhcpv6_options(out, value.part(25), depth);
    case requested_options: return out.numbers("values", value, 2);
    case preference: return out.put("value", value.u8(0));
    case elapsed_time: return out.put("value", value.u16(0));
    case status:
      out.put("status", value.u16(0));
      return out.padded_text("text", value.part(2).octets);
    case dns_servers: return out.addresses("values", value, 16);
    case domain_list: return write_dns_names(out, "values", value);
    case relay_message: {
      const auto group = out.group("message");
      return write_dhcpv6_message(out, {value}, depth);
    }
    default: return out.hex("data", value.octets);
  }
}

void write_dhcpv6_options(FieldWriter& out, OctetView area, unsigned depth) {
  constexpr unsigned max_option_depth = 8;
  if (area.size() == 0 || !out.require(depth < max_option_depth, Flaw::too_deep)) return;
  const auto options = out.list("options");
  out.require(Dhcpv6View::option_format.for_each(
      area, [&](const Tlv& option) { write_dhcpv6_option(out, option, depth + 1); }));
}

void write_dhcpv6_message(FieldWriter& out, const Dhcpv6View& dhcp, unsigned depth) {
  out.named("message_type", dhcp.message_type, dhcpv6_types);
  if (dhcp.is_relayed) {
    out.put("hop_count", dhcp.hop_count);
    out.put("link_address", dhcp.link_address);
    out.put("peer_address", dhcp.peer_address);
  } else {
    out.put("transaction_id", dhcp.transaction_id);
  }
  write_dhcpv6_options(out, dhcp.options, depth);
}

void write_dhcpv6(FieldWriter& out, const Message& message) {
  write_dhcpv6_message(out, {message}, 0);
}

void summarise_dhcpv6(Line& line, const Message& message) {
  line.protocol = "dhcp6";
  const Dhcpv6View dhcp{message};
  line("dhcp6");
  line.require(dhcp.transaction_id.is_present);
  line(" ", NameOr{dhcpv6_types, dhcp.message_type, "msgtype-"});
}

}  // namespace

const Dissector dhcpv6_dissector{"dhcpv6", write_dhcpv6, summarise_dhcpv6};

}  // namespace bloat::trace
