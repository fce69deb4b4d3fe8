// The BGP messages that begin in a segment.
#include "bloat/packet/bgp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

void write_bgp_open(FieldWriter& out, const BgpOpenView& open) {
  static constexpr Names codes =
      "1=multiprotocol|route refresh|5=extended next hop|"
      "extended message|9=role|64=graceful restart|four-octet as|"
      "69=add-path|enhanced route refresh|long-lived graceful restart|73=fqdn";
  constexpr const TlvFormat& format = BgpOpenView::parameter_format;
  out.put("version", open.version);
  out.put("as", open.as);
  out.put("hold_time", open.hold_time);
  out.put("router_id", open.router_id);
  const auto list = out.list("capabilities");
  const auto write_capability = [&](const Tlv& capability) {
    const auto item = out.item();
    out.named("code", capability.type, codes);
    if (capability.type == BgpOpenView::four_octet_as)
      return out.put("as", capability.value.u32(0));
    if (capability.type != BgpOpenView::multiprotocol)
      return out.hex("data", capability.value.octets);
    out.put("afi", capability.value.u16(0));
    out.put("safi", capability.value.u8(3));
  };
  out.require(format.for_each(open.parameters, [&](const Tlv& parameter) {
    if (parameter.type != BgpOpenView::capabilities) return;
    out.require(format.for_each(parameter.value, write_capability));
  }));
}

/// Whether `area` is a run of prefixes, each behind `id_size` octets.
bool holds_prefixes(OctetView area, std::size_t address_size, std::size_t id_size) {
  for (std::size_t at = 0; at != area.size(); at += id_size + 1 + (area.u8(at + id_size) + 7) / 8) {
    const Field8 length = area.u8(at + id_size);
    // A default route among others is more likely the start of a path's id.
    const bool is_odd_default = id_size == 0 && length == 0 && area.size() > 1;
    if (!length.is_present || length > 8 * address_size || is_odd_default) return false;
  }
  return true;
}

void write_bgp_prefixes(FieldWriter& out, std::string_view name, OctetView rest,
                        std::size_t address_size) {
  // With ADD-PATH (RFC 7911) each prefix has an id. Only the session's OPEN says so for certain.
  const std::size_t id_size =
      !holds_prefixes(rest, address_size, 0) && holds_prefixes(rest, address_size, 4) ? 4 : 0;
  const auto list = out.list(name);
  while (rest.size() > 0) {
    const unsigned length = rest.u8(id_size);
    const OctetView leading = rest.part(id_size + 1, (length + 7) / 8);
    if (!out.require(length <= 8 * std::min(address_size, leading.size()))) return;
    out.prefix({}, leading.octets, address_size, length);
    rest = rest.part(id_size + 1 + leading.size());
  }
}

/// Whether `path` is a run of segments whose AS numbers have `size` octets.
bool holds_as_path(OctetView path, std::size_t size) {
  for (std::size_t at = 0; at != path.size(); at += 2 + size * path.u8(at + 1)) {
    if (path.u8(at) == 0 || path.u8(at) > 4 || path.u8(at + 1) == 0) return false;
  }
  return true;
}

void write_as_path(FieldWriter& out, OctetView rest) {
  static constexpr Names types = "1=set|sequence|confederation sequence|confederation set";
  // The size of an AS number is agreed in the session's OPEN, so here it must be guessed.
  const std::size_t size = holds_as_path(rest, 4) || !holds_as_path(rest, 2) ? 4 : 2;
  const auto segments = out.list("segments");
  for (; rest.size() > 0; rest = rest.part(2 + size * rest.u8(1))) {
    const auto item = out.item();
    out.named("type", rest.u8(0), types);
    out.numbers("as", rest.part(2, size * rest.u8(1)), size);
  }
}

void write_multiprotocol(FieldWriter& out, OctetView value, bool is_reachable) {
  const Field16 afi = value.u16(0);
  const Field8 safi = value.u8(2);
  out.put("afi", afi);
  out.put("safi", safi);
  // Only unicast and multicast routes of IPv4 and IPv6 are plain prefixes.
  if (afi < 1 || afi > 2 || safi < 1 || safi > 2) return out.hex("data", value.part(3).octets);
  const std::size_t hops_size = value.u8(3);
  if (is_reachable) out.addresses("next_hops", value.part(4, hops_size), hops_size == 4 ? 4 : 16);
  write_bgp_prefixes(out, "prefixes", value.part(is_reachable ? 5 + hops_size : 3),
                     afi == 1 ? 4 : 16);
}

void write_bgp_attribute(FieldWriter& out, const BgpAttributeView& attribute) {
  using View = BgpAttributeView;
  static constexpr Names types =
      "1=origin|as path|next hop|med|local preference|atomic aggregate|aggregator|communities|"
      "originator|cluster list|14=reachable|unreachable|extended communities|as4 path|"
      "as4 aggregator|32=large communities";
  static constexpr Names origins = "igp|egp|incomplete";
  const OctetView value = attribute.value;
  const auto item = out.item();
  out.named("type", attribute.type, types);
  out.put("flags", attribute.flags);
  switch (attribute.type) {
    case View::origin: return out.named("value", value.u8(0), origins);
    case View::as_path:
    case View::as4_path: return write_as_path(out, value);
    case View::next_hop: return out.put("value", value.ipv4(0));
    case View::med:
    case View::local_preference: return out.put("value", value.u32(0));
    case View::reachable:
    case View::unreachable:
      return write_multiprotocol(out, value, attribute.type == View::reachable);
    case View::communities: {
      const auto list = out.list("values");
      for (std::size_t at = 0; at + 4 <= value.size(); at += 4) {
        out.put({}, std::to_string(value.u16(at)) + ':' + std::to_string(value.u16(at + 2)));
      }
      return;
    }
    default: return out.hex("data", value.octets);
  }
}

void write_bgp_update(FieldWriter& out, const BgpUpdateView& update) {
  write_bgp_prefixes(out, "withdrawn", update.withdrawn, 4);
  out.require(update.rest.exactly(2, update.rest.u16(0)).is_present);
  {
    const auto attributes = out.list("attributes");
    for (OctetView rest = update.attributes; rest.size() > 0;) {
      const BgpAttributeView attribute{rest};
      write_bgp_attribute(out, attribute);
      out.require(attribute.length <= rest.size());
      rest = rest.part(attribute.length);
    }
  }
  write_bgp_prefixes(out, "announced", update.announced, 4);
}

void write_bgp(FieldWriter& out, const Message& message) {
  static constexpr Names types = "1=open|update|notification|keepalive|route refresh";
  static constexpr Names errors = "1=header|open|update|hold timer expired|state machine|cease";
  // A segment may begin in the middle of a message. Then the next marker is looked for.
  const std::string marker(BgpView::marker_size, '\xff');
  const std::size_t start =
      BgpView{message}.has_marker() ? 0 : as_text(message.octets).find(marker);
  out.require(start == 0, Flaw::truncated);
  const auto messages = out.list("messages");
  for (OctetView rest = message.part(start); rest.size() > 0;) {
    const BgpView bgp{rest};
    if (!out.require(bgp.has_marker()) || !out.require(bgp.type.is_present, Flaw::truncated) ||
        !out.require(bgp.length >= BgpView::header_size)) {
      return;
    }
    const auto item = out.item();
    out.named("type", bgp.type, types);
    out.put("length", bgp.length);
    if (bgp.type == BgpView::open) write_bgp_open(out, {bgp.body});
    if (bgp.type == BgpView::update) write_bgp_update(out, {bgp.body});
    if (bgp.type == BgpView::notification) {
      out.named("code", bgp.body.u8(0), errors);
      out.put("subcode", bgp.body.u8(1));
      out.hex("data", bgp.body.part(2).octets);
    } else if (bgp.type == BgpView::route_refresh) {
      out.put("afi", bgp.body.u16(0));
      out.put("safi", bgp.body.u8(3));
    }
    out.require(bgp.length <= rest.size(), Flaw::truncated);
    rest = rest.part(bgp.length);
  }
}

void summarise_bgp(Line& line, const Message& /*message*/) { line(": BGP"); }

}  // namespace

const Dissector bgp_dissector{"bgp", write_bgp, summarise_bgp};

}  // namespace bloat::trace
