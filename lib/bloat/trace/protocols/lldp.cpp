// LLDP.
#include "bloat/packet/lldp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_lldp_address(FieldWriter& out, std::string_view name, const LldpAddressView& address) {
  address.ip.is_present ? out.put(name, address.ip) : out.hex(name, address.part(1).octets, ":");
}

void write_lldp_id(FieldWriter& out, OctetView message, bool is_port) {
  const auto value = lldp_format.find(message, is_port ? lldp_tlv::port_id : lldp_tlv::chassis_id);
  if (!out.require(value.has_value()) || !value) return;
  const LldpIdView id{*value, is_port};
  const std::string_view name = is_port ? "port_id" : "chassis_id";
  out.put(is_port ? "port_id_subtype" : "chassis_id_subtype", id.subtype);
  if (id.is_mac) return out.hex(name, id.id.octets, ":");
  id.is_address ? write_lldp_address(out, name, {id.id}) : out.padded_text(name, id.id.octets);
}

void write_lldp(FieldWriter& out, const Message& message) {
  using namespace lldp_tlv;
  static constexpr Names texts = "4=port_description|system_name|system_description";
  static constexpr Names roles =
      "other|repeater|bridge|access_point|router|telephone|docsis|station";
  write_lldp_id(out, message, false);
  write_lldp_id(out, message, true);
  out.put("ttl", lldp_format.find(message, ttl).value_or(OctetView()).u16(0));
  for (const std::uint8_t type : {port_description, system_name, system_description}) {
    if (const auto text = lldp_format.find(message, type))
      out.padded_text(texts[type], text->octets);
  }
  if (const auto both = lldp_format.find(message, capabilities)) {
    out.flags("capabilities", both->u16(0), roles);
    out.flags("enabled_capabilities", both->u16(2), roles);
  }
  {
    const auto addresses = out.list("management_addresses");
    lldp_format.for_each(message, [&](const Tlv& tlv) {
      if (tlv.type != management_address) return;
      write_lldp_address(out, {}, {tlv.value.part(1, tlv.value.u8(0))});
    });
  }
  const auto list = out.list("organizational");
  out.require(lldp_format.for_each(message, [&](const Tlv& tlv) {
    if (tlv.type != organizational) return;
    const auto item = out.item();
    out.hex("oui", tlv.value.part(0, 3).octets, ":");
    out.put("subtype", tlv.value.u8(3));
    out.hex("data", tlv.value.part(4).octets);
  }));
}

void summarise_lldp(Line& line, const Message& message) {
  line.protocol = "lldp";
  line("LLDP, length ", message.length);
  line.require(lldp_format.for_each(message, [&](const Tlv& tlv) {
    if (tlv.type != lldp_tlv::system_name || tlv.value.size() < tlv.length) return;
    const std::string_view name = as_text(tlv.value.octets);
    line(": ", PacketText{as_octets(name.substr(0, name.find('\0')))});
  }));
  line.require(!message.is_partial);
}

}  // namespace

const Dissector lldp_dissector{"lldp", write_lldp, summarise_lldp};

}  // namespace bloat::trace
