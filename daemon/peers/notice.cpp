#include "daemon/peers/notice.hpp"

namespace bloat::daemon {
namespace {

constexpr Protocol no_next_header{59};
constexpr std::uint16_t tun_notice_id = 3252;
constexpr std::uint16_t tap_notice_id = 3253;

}  // namespace

Bytes write_notice(const Notice& notice, NoticeBuffer& out) {
  return write_ip_header({.source = notice.address,
                          .destination = notice.address.masked(0),
                          .protocol = no_next_header,
                          .hop_limit = static_cast<std::uint8_t>(notice.kind),
                          .id = notice.layer == Layer::ip ? tun_notice_id : tap_notice_id},
                         0, out);
}

std::optional<Notice> read_notice(const Headers& headers) {
  if (headers.ethernet || !headers.ip) return std::nullopt;
  const IpHeader& ip = *headers.ip;
  // No host sends to the unspecified address, so no real packet is mistaken for a notice.
  if (ip.protocol != no_next_header || !ip.destination.is_unspecified() ||
      (ip.id != tun_notice_id && ip.id != tap_notice_id)) {
    return std::nullopt;
  }
  return Notice{.kind = Notice::Kind{ip.hop_limit},
                .layer = ip.id == tun_notice_id ? Layer::ip : Layer::ethernet,
                .address = ip.source};
}

}  // namespace bloat::daemon
