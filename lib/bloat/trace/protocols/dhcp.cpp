// BOOTP and DHCP.
#include "bloat/packet/dhcp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_dhcp_option(FieldWriter& out, const Tlv& option) {
  // The options whose values are not shown in hex, by the kind of value.
  static constexpr Names address =
      "1=subnet mask|28=broadcast address|50=requested address|54=server identifier";
  static constexpr Names addresses =
      "3=routers|time servers|6=dns servers|42=ntp servers|"
      "44=netbios name servers";
  static constexpr Names number =
      "26=mtu|51=lease time|overload|message type|57=max message size|"
      "renewal time|rebinding time|108=ipv6-only wait";
  static constexpr Names text =
      "12=host name|15=domain name|17=root path|56=message|"
      "60=vendor class|66=tftp server|boot file|114=captive portal";
  static constexpr Names others =
      "43=vendor specific|55=parameter request list|"
      "61=client identifier|77=user class|81=client fqdn|relay agent|"
      "119=domain search|121=classless routes";
  constexpr std::uint32_t parameter_request_list = 55;
  const OctetView value = option.value;
  const auto item = out.item();
  const auto is_among = [&](const Names& names) {
    if (!names[option.type].empty()) out.named("code", option.type, names);
    return !names[option.type].empty();
  };
  if (is_among(address)) return out.put("value", value.ipv4(0));
  if (is_among(addresses)) return out.addresses("values", value, 4);
  if (is_among(text)) return out.padded_text("value", value.octets);
  if (is_among(number)) {
    if (out.require(option.length <= 4)) out.put("value", value.unsigned_of(0, option.length));
    return;
  }
  out.named("code", option.type, others);
  option.type == parameter_request_list ? out.numbers("values", value, 1)
                                        : out.hex("data", value.octets);
}

void write_dhcp(FieldWriter& out, const Message& message) {
  static constexpr Names operations = "1=request|reply";
  static constexpr Names types = "1=discover|offer|request|decline|ack|nak|release|inform";
  const DhcpView dhcp{message};
  out.named("operation", dhcp.operation, operations);
  if (const auto type = DhcpView::option_format.find(dhcp.options, DhcpView::message_type_option)) {
    out.named("message_type", type->u8(0), types);
  }
  out.put("hardware_type", dhcp.hardware_type);
  out.put("hops", dhcp.hops);
  out.put("transaction_id", dhcp.transaction_id);
  out.put("seconds", dhcp.seconds);
  out.flag("broadcast", dhcp.wants_broadcast);
  out.put("client_ip", dhcp.client_address);
  out.put("your_ip", dhcp.your_address);
  out.put("server_ip", dhcp.server_address);
  out.put("relay_ip", dhcp.relay_address);
  out.hex("client_mac", dhcp.client_hardware, ":");
  out.padded_text("server_name", dhcp.server_name);
  out.padded_text("boot_file", dhcp.boot_file);
  if (!out.require(dhcp.boot_file.is_present)) return;
  const auto options = out.list("options");
  out.require(DhcpView::option_format.for_each(
      dhcp.options, [&](const Tlv& option) { write_dhcp_option(out, option); }));
}

void summarise_dhcp(Line& line, const Message& message) {
  line.protocol = "bootp";
  const DhcpView dhcp{message};
  if (dhcp.operation == DhcpView::request) {
    line("BOOTP/DHCP, Request");
  } else if (dhcp.operation == DhcpView::reply) {
    line("BOOTP/DHCP, Reply");
  } else {
    line("BOOTP/DHCP, unknown (0x", HexNumber{dhcp.operation, 2}, ")");
  }
  line.require(dhcp.hardware_size.is_present);
  if (dhcp.operation == DhcpView::request && dhcp.hardware_type == 1 && dhcp.hardware_size == 6) {
    line.require(dhcp.client_hardware.is_present);
    line(" from ", HexOctets{dhcp.client_hardware, ":"});
  }
  line(", length ", message.length);
}

}  // namespace

const Dissector dhcp_dissector{"dhcp", write_dhcp, summarise_dhcp};

}  // namespace bloat::trace
