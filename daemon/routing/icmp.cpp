#include "daemon/routing/icmp.hpp"

#include <netinet/icmp6.h>
#include <netinet/ip_icmp.h>

#include "bloat/base/cursor.hpp"
#include "bloat/simd/checksum.hpp"

namespace bloat::daemon {
namespace {

constexpr std::size_t icmp_header_size = 8;
constexpr std::size_t max_ipv4_error_size = 576;  // RFC 1812, section 4.3.2.3.

bool is_icmp_error(const IpView& packet) {
  const Bytes message = packet.icmp_message();
  if (message.empty()) return false;
  return packet.is_ipv6 ? (message[0] & ICMP6_INFOMSG_MASK) == 0 : !ICMP_INFOTYPE(message[0]);
}

struct IcmpKind {
  std::uint8_t type = 0;
  std::uint8_t code = 0;
};

std::optional<Bytes> write_icmp_error(const IpView& packet, IcmpKind kind, const IpAddress& from,
                                      IcmpBuffer& out) {
  if (!packet.source().is_host() || !packet.destination().is_host() || packet.payload.empty() ||
      packet.is_later_fragment() || is_icmp_error(packet)) {
    return std::nullopt;
  }
  const bool ipv6 = packet.is_ipv6;
  const std::size_t ip_size = ipv6 ? ipv6_header_size : ipv4_header_size;
  const std::size_t room = (ipv6 ? out.size() : max_ipv4_error_size) - ip_size - icmp_header_size;

  WriteCursor message(MutableBytes(out).subspan(ip_size));
  message.write<std::uint8_t>(kind.type);
  message.write<std::uint8_t>(kind.code);
  message.write<std::uint16_t>(0);
  message.write<std::uint32_t>(0);
  message.append(packet.packet().first(std::min(packet.packet().size(), room)));

  InternetChecksum checksum;
  if (ipv6) {
    checksum.add(from.octets()).add(packet.source().octets());
    checksum.add_word(message.size()).add_word(static_cast<std::uint8_t>(Protocol::icmpv6));
  }
  store<std::uint16_t>(message.written(), 2, checksum.add(message.written()).value());

  write_ip_header({.source = from,
                   .destination = packet.source(),
                   .protocol = ipv6 ? Protocol::icmpv6 : Protocol::icmp,
                   .hop_limit = 64},
                  message.size(), out);
  return Bytes(out).first(ip_size + message.size());
}

}  // namespace

std::optional<Bytes> write_unreachable(const IpView& packet, IcmpBuffer& out) {
  const IcmpKind kind = packet.is_ipv6 ? IcmpKind{ICMP6_DST_UNREACH, ICMP6_DST_UNREACH_ADDR}
                                       : IcmpKind{ICMP_DEST_UNREACH, ICMP_HOST_UNREACH};
  // It comes from the missing host: the kernel would refuse one of its own addresses as a source.
  return write_icmp_error(packet, kind, packet.destination(), out);
}

std::optional<Bytes> write_time_exceeded(const IpView& packet, const IpAddress& router,
                                         IcmpBuffer& out) {
  const IcmpKind kind =
      packet.is_ipv6 ? IcmpKind{ICMP6_TIME_EXCEEDED} : IcmpKind{ICMP_TIME_EXCEEDED};
  return write_icmp_error(packet, kind, router, out);
}

bool is_redirect(const IpView& packet) {
  const Bytes message = packet.icmp_message();
  return !message.empty() && message[0] == (packet.is_ipv6 ? ND_REDIRECT : ICMP_REDIRECT);
}

}  // namespace bloat::daemon
