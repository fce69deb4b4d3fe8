// VRRP.
#include "bloat/packet/vrrp.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

constexpr Names vrrp_authentications = "none|simple|ah";

void write_vrrp(FieldWriter& out, const Message& message) {
  const VrrpView vrrp{message};
  out.put("version", vrrp.version);
  out.put("type", vrrp.type);
  out.put("router_id", vrrp.router_id);
  out.put("priority", vrrp.priority);
  if (vrrp.version == 2) out.named("authentication", vrrp.authentication, vrrp_authentications);
  if (!out.require(vrrp.interval.is_present)) return;
  out.put("interval_ms", std::int64_t{vrrp.interval} * (vrrp.version == 2 ? 1000 : 10));
  out.put("checksum", vrrp.checksum);
  out.addresses("addresses", vrrp.addresses, message.ip->is_ipv6 ? 16 : 4, vrrp.address_count);
}

void summarise_vrrp(Line& line, const Message& message) {
  static constexpr Names types = "1=Advertisement";
  constexpr std::uint8_t proper_ttl = 255;
  line.protocol = "vrrp";
  const VrrpView vrrp{message};
  line("VRRP");
  line("v", vrrp.version, ", ", NameOr{types, vrrp.type, "unknown type (", ")"});
  if (message.ip->hop_limit() != proper_ttl) line(", (ttl ", message.ip->hop_limit(), ")");
  if (vrrp.type != VrrpView::advertisement || vrrp.version < 2 || vrrp.version > 3) return;
  line(", vrid ", vrrp.router_id, ", prio ", vrrp.priority);
  if (vrrp.version == 2) {
    line.require(vrrp.authentication.is_present);
    line(", authtype ", NameOr{vrrp_authentications, vrrp.authentication, "#"});
  }
  line(", intvl ", vrrp.interval, vrrp.version == 2 ? "s" : "cs", ", length ", message.length);
}

}  // namespace

const Dissector vrrp_dissector{"vrrp", write_vrrp, summarise_vrrp};

}  // namespace bloat::trace
