#include "bloat/codec/dense/header.hpp"

namespace bloat::dense {
namespace {

// What Linux sends on an established connection, with zeros for all that varies.
constexpr std::array<std::uint8_t, ipv4_header_size> usual_ipv4{0x45, 0,    0, 0,  0,
                                                                0,    0x40, 0, 64, 6};
constexpr std::array<std::uint8_t, ipv6_header_size> usual_ipv6{0x60, 0, 0, 0, 0, 0, 6, 64};
constexpr std::array<std::uint8_t, tcp_header_size + 12> usual_tcp{
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x80, tcp_flag::ack, 0, 0, 0, 0, 0, 0, 1, 1, 8, 10};

/// Fills `header`, which is zeros, if the usual headers have its size with or without Ethernet.
void write_usual_header(MutableBytes header) {
  for (const auto& [ip, type] : {std::pair(Bytes(usual_ipv4), EtherType::ipv4),
                                 std::pair(Bytes(usual_ipv6), EtherType::ipv6)}) {
    const std::size_t size = ip.size() + usual_tcp.size();
    WriteCursor out(header);
    if (header.size() == ethernet_header_size + size) {
      out.take(2 * sizeof(MacAddress));
      out.write<std::uint16_t>(static_cast<std::uint16_t>(type));
    } else if (header.size() != size) {
      continue;
    }
    out.append(ip);
    out.append(usual_tcp);
  }
}

constexpr std::size_t mask_size(std::size_t header_size) { return (header_size + 7) / 8; }
constexpr std::uint8_t mask_bit(std::size_t index) { return 0x80 >> index % 8; }

}  // namespace

Header::Header(Bytes packet, const TcpLayout& layout) : size_(layout.payload) {
  std::memcpy(octets_.data(), packet.data(), size_);
  if (layout.ipv6) {
    store<std::uint16_t>(octets_, layout.ip + ipv6_field::payload_length, 0);
  } else {
    store<std::uint16_t>(octets_, layout.ip + ipv4_field::total_length, 0);
    store<std::uint16_t>(octets_, layout.ip + ipv4_field::checksum, 0);
  }
  store<std::uint16_t>(octets_, layout.tcp + tcp_field::checksum, 0);
}

Header Header::base_for(std::size_t size, const Header& previous) {
  if (previous.size_ == size) return previous;
  Header usual;
  usual.size_ = size;
  write_usual_header(MutableBytes(usual.octets_).first(size));
  return usual;
}

Bytes Header::shorten(const Header& previous, ShortForm& out) const {
  const Header base = base_for(size_, previous);
  out[0] = size_;
  const MutableBytes mask = MutableBytes(out).subspan(1, mask_size(size_));
  std::ranges::fill(mask, 0);
  std::size_t used = 1 + mask.size();
  for (std::size_t i = 0; i < size_; ++i) {
    if (octets_[i] == base.octets_[i]) continue;
    mask[i / 8] |= mask_bit(i);
    out[used++] = octets_[i];
  }
  return Bytes(out).first(used);
}

std::optional<Header> Header::expand(Bytes short_form, const Header& previous) {
  ReadCursor in(short_form);
  const std::size_t size = in.read<std::uint8_t>();
  const Bytes mask = in.take(mask_size(size));
  if (!in.ok() || size > max_header_size) return std::nullopt;

  Header header = base_for(size, previous);
  for (std::size_t i = 0; i < size; ++i) {
    if ((mask[i / 8] & mask_bit(i)) != 0) header.octets_[i] = in.read<std::uint8_t>();
  }
  if (!in.ok() || !in.rest().empty()) return std::nullopt;
  return header;
}

}  // namespace bloat::dense
