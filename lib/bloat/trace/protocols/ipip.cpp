// IPv4 or IPv6 in IPv4 or IPv6, which has no header of its own.
#include "bloat/codec/decoder.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

/// Nothing for the datagrams that bloatd's ipip carrier puts here.
std::optional<InnerPacket> inside_ip(const Message& message) {
  if (detect_framing(message.octets)) return std::nullopt;
  const bool is_ipv6 = message.ip->protocol == Protocol::ipv6;
  return InnerPacket{is_ipv6 ? EtherType::ipv6 : EtherType::ipv4, message};
}

void summarise_ipip(Line& line, const Message& message) {
  const auto inner = inside_ip(message);
  inner ? summarise_inner(line, *inner) : line("BLOAT, length ", message.length);
}

}  // namespace

const Dissector ipip_dissector{{}, nullptr, summarise_ipip, inside_ip};

}  // namespace bloat::trace
