// IPv4, IPv6 or Ethernet in IP, with no header between.
#include "bloat/codec/decoder.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {
namespace {

/// Nothing for the datagrams that bloatd's ipip carrier puts here.
std::optional<InnerPacket> inside_ip(const Message& message) {
  if (detect_framing(message.octets)) return std::nullopt;
  const bool is_ipv6 = ip_version(message.octets) == 6 || message.ip->protocol == Protocol::ipv6;
  return InnerPacket{is_ipv6 ? EtherType::ipv6 : EtherType::ipv4, message};
}

void summarise_ipip(Line& line, const Message& message) {
  const auto inner = inside_ip(message);
  inner ? summarise_inner(line, *inner) : line("BLOAT, length ", message.length);
}

std::optional<InnerPacket> frame_inside_ip(const Message& message) {
  return InnerPacket{EtherType::bridged_ethernet, message};
}

void summarise_frame_inside_ip(Line& line, const Message& message) {
  summarise_inner(line, {EtherType::bridged_ethernet, message});
}

}  // namespace

const Dissector ethernet_in_ip_dissector{{}, nullptr, summarise_frame_inside_ip, frame_inside_ip};
const Dissector ipip_dissector{{}, nullptr, summarise_ipip, inside_ip};

}  // namespace bloat::trace
