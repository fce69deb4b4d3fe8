#include "daemon/signals/notice.hpp"

namespace bloat::daemon {
namespace {

constexpr std::uint16_t tun_notice_id = 3252;
constexpr std::uint16_t tap_notice_id = 3253;
/// XML has no checksum for this protocol's payload, so the options begin with their own.
constexpr std::size_t options_checksum_size = 2;

}  // namespace

NoticeOptions::NoticeOptions(Bytes options) : size_(std::min(options.size(), max_notice_options)) {
  std::ranges::copy(options.first(size_), octets_.begin());
}

NoticeOptions& NoticeOptions::add(NoticeOption type, Bytes value) {
  WriteCursor out(MutableBytes(octets_).subspan(size_));
  out.write<std::uint8_t>(static_cast<std::uint8_t>(type));
  out.write<std::uint16_t>(value.size());
  out.append(value);
  if (out.ok()) size_ += out.size();
  return *this;
}

NoticeOptions& NoticeOptions::add(NoticeOption type, std::uint32_t value) {
  std::array<std::uint8_t, sizeof value> octets{};
  store<std::uint32_t>(octets, 0, value);
  return add(type, octets);
}

std::optional<Bytes> Notice::find(NoticeOption type) const {
  for (ReadCursor in(options); !in.rest().empty();) {
    const NoticeOption next{in.read<std::uint8_t>()};
    const Bytes value = in.take(in.read<std::uint16_t>());
    if (in.ok() && next == type) return value;
  }
  return std::nullopt;
}

std::optional<std::uint32_t> Notice::number(NoticeOption type) const {
  const std::optional<Bytes> value = find(type);
  if (!value || value->size() < sizeof(std::uint32_t)) return std::nullopt;
  return load<std::uint32_t>(*value, 0);
}

void write_address(WriteCursor& out, const IpAddress& address) {
  out.write<std::uint8_t>(address.size());
  out.append(address.octets());
}

std::optional<IpAddress> read_address(ReadCursor& in) {
  const Bytes octets = in.take(in.read<std::uint8_t>());
  if (octets.size() != sizeof(Ipv4Address) && octets.size() != sizeof(Ipv6Address))
    return std::nullopt;
  return IpAddress(octets);
}

Bytes write_notice(const Notice& notice, NoticeBuffer& out) {
  const std::size_t header_size = notice.address.is_v6() ? ipv6_header_size : ipv4_header_size;
  WriteCursor payload(MutableBytes(out).subspan(header_size));
  if (!notice.options.empty()) {
    payload.write<std::uint16_t>(internet_checksum(notice.options));
    payload.append(notice.options);
  }
  write_ip_header({.source = notice.address,
                   .destination = notice.address.masked(0),
                   .protocol = Protocol::no_next_header,
                   .hop_limit = static_cast<std::uint8_t>(notice.kind),
                   .id = notice.layer == Layer::ip ? tun_notice_id : tap_notice_id},
                  payload.size(), out);
  return Bytes(out).first(header_size + payload.size());
}

// No host sends to the unspecified address, so no real packet is mistaken for a notice.
bool is_notice(const Layers& packet) {
  return !packet.ethernet && packet.ip && packet.ip->protocol == Protocol::no_next_header &&
         packet.ip->destination().is_unspecified() &&
         (packet.ip->id() == tun_notice_id || packet.ip->id() == tap_notice_id);
}

std::optional<Notice> read_notice(const IpView& packet) {
  Notice notice{.kind = Notice::Kind{packet.hop_limit()},
                .layer = packet.id() == tun_notice_id ? Layer::ip : Layer::ethernet,
                .address = packet.source()};
  if (packet.payload.empty()) return notice;
  if (packet.payload.size() < options_checksum_size || internet_checksum(packet.payload) != 0) {
    return std::nullopt;
  }
  notice.options = packet.payload.subspan(options_checksum_size);
  return notice;
}

}  // namespace bloat::daemon
