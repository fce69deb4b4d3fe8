#include "bloat/packet/ethernet.hpp"

#include "bloat/base/cursor.hpp"

namespace bloat {
namespace {

constexpr std::array<std::uint8_t, 6> snap_prefix{0xaa, 0xaa, 0x03, 0, 0, 0};
constexpr std::size_t tag_offset = 12;
constexpr std::size_t tag_size = 4;

}  // namespace

std::optional<EthernetFrame> parse_ethernet(Bytes frame) {
  ReadCursor in(frame);
  EthernetHeader header{{in.read_array<6>()}, {in.read_array<6>()}};
  std::size_t tags = 0;
  header.type = EtherType{in.read<std::uint16_t>()};
  for (; header.type == EtherType::vlan || header.type == EtherType::service_vlan; ++tags) {
    in.take(2);
    header.type = EtherType{in.read<std::uint16_t>()};
  }
  if (!in.ok()) return std::nullopt;

  Bytes payload = in.rest();
  const auto length = static_cast<std::size_t>(header.type);
  if (length >= snap_header_size && length <= snap_header_size + max_snap_payload &&
      payload.size() >= snap_header_size && in.read_array<6>() == snap_prefix) {
    header.type = EtherType{in.read<std::uint16_t>()};
    header.encapsulation = Encapsulation::snap;
    payload = payload.first(std::min(length, payload.size())).subspan(snap_header_size);
  }
  return EthernetFrame{header, frame.subspan(tag_offset, tags * tag_size), payload};
}

Bytes write_ethernet_header(const EthernetHeader& header, std::size_t payload_size,
                            EthernetHeaderBuffer& out) {
  WriteCursor cursor(out);
  cursor.append(header.destination.octets);
  cursor.append(header.source.octets);
  if (header.encapsulation == Encapsulation::snap) {
    cursor.write<std::uint16_t>(snap_header_size + payload_size);
    cursor.append(snap_prefix);
  }
  cursor.write<std::uint16_t>(static_cast<std::uint16_t>(header.type));
  return cursor.written();
}

}  // namespace bloat
