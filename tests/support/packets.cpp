#include "support/packets.hpp"

#include "bloat/base/cursor.hpp"

namespace bloat::test {
namespace {

constexpr std::uint8_t tcp = 6, udp = 17;

void extend(Buffer& to, Bytes octets) { to.insert(to.end(), octets.begin(), octets.end()); }

std::uint16_t reference_checksum(Bytes octets) {
  std::uint64_t sum = 0;
  for (std::size_t i = 0; i < octets.size(); ++i) sum += octets[i] << (i % 2 == 0 ? 8 : 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >> 16);
  return ~sum;
}

Buffer ipv6_packet(std::uint8_t protocol, Bytes payload) {
  Buffer packet{0x60, 0, 0, 0, 0, 0, protocol, 64};
  for (const std::uint8_t host : {1, 2}) {
    extend(packet, Buffer{0x20, 1, 0x0d, 0xb8, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, host});
  }
  store<std::uint16_t>(packet, 4, payload.size());
  extend(packet, payload);
  fix_checksums(packet);
  return packet;
}

Buffer option_with(std::uint8_t kind, Bytes data) {
  Buffer option{kind, static_cast<std::uint8_t>(data.size() + 2)};
  extend(option, data);
  return option;
}

Buffer any_ip_option(Choices& c) {
  switch (c.up_to(6)) {
    case 0: return {c.pick<std::uint8_t>({1, 1, 0x81})};
    case 1: return option_with(c.pick<std::uint8_t>({7, 131, 137}), c.octets(1 + 4 * c.up_to(5)));
    case 2: return option_with(136, c.octets(2));
    case 3: {
      Buffer data = c.octets(2 + 4 * c.up_to(6));
      data[1] = (data[1] & 0xf0) | c.up_to(3);
      return option_with(68, data);
    }
    case 4: {
      Buffer data = c.octets(9);
      store<std::uint16_t>(data, 0, c.pick({0, 0xf135, 0x6bc5, 0xd788, 0x35e2, 7}));
      return option_with(130, data);
    }
    default: return option_with(c.up_to(255), c.octets(c.up_to(9)));
  }
}

Buffer any_tcp_option(Choices& c) {
  switch (c.up_to(6)) {
    case 0: return {1};
    case 1: return option_with(2, c.octets(2));
    case 2: return option_with(3, c.octets(1));
    case 3: return option_with(4, {});
    case 4: return option_with(5, c.octets(8 * c.up_to(4)));
    case 5: return option_with(8, c.octets(8));
    default: return option_with(c.up_to(40), c.octets(c.up_to(16)));
  }
}

Buffer any_options(Choices& c, Buffer (*any_option)(Choices&)) {
  Buffer area(c.one_in(30) ? c.up_to(40) : 0, 1);
  for (auto count = c.up_to(5); count > 0; --count) {
    if (const Buffer option = any_option(c); area.size() + option.size() <= 40) {
      extend(area, option);
    }
  }
  area.resize((area.size() + 3) / 4 * 4, c.up_to(1));
  return area;
}

Buffer any_transport(Choices& c, std::uint8_t protocol) {
  const std::size_t most = c.one_in(40) ? 65'400 : c.pick({0, 8, 200, 1500, 3000});
  const Buffer payload = c.octets(c.up_to(most));
  Buffer segment;
  if (protocol == tcp) {
    segment = c.octets(20);
    extend(segment, any_options(c, any_tcp_option));
    segment[12] = segment.size() / 4 << 4 | (c.one_in(8) ? 1 : 0);
  } else if (protocol == udp) {
    segment = c.octets(8);
    store<std::uint16_t>(segment, 4, 8 + payload.size());
    if (c.one_in(4)) store<std::uint16_t>(segment, 6, 0);
  }
  extend(segment, payload);
  return segment;
}

void damage(Choices& c, Buffer& packet) {
  switch (c.up_to(3)) {
    case 0: packet.resize(c.up_to(std::min<std::size_t>(packet.size(), 80))); break;
    case 1: extend(packet, c.octets(c.between(1, 8))); break;
    default: packet[c.up_to(std::min<std::size_t>(packet.size() - 1, 70))] ^= 1 << c.up_to(7);
  }
}

}  // namespace

void fix_checksums(Buffer& packet) {
  const bool ipv6 = packet[0] >> 4 == 6;
  const std::size_t start = ipv6 ? 40 : (packet[0] & 15) * 4;
  if (!ipv6) {
    store<std::uint16_t>(packet, 10, 0);
    store<std::uint16_t>(packet, 10, reference_checksum(Bytes(packet).first(start)));
  }
  const std::uint8_t protocol = packet[ipv6 ? 6 : 9];
  const std::size_t field = start + (protocol == tcp ? 16 : 6);
  if ((protocol != tcp && protocol != udp) || packet.size() < field + 2) return;
  if (protocol == udp && load<std::uint16_t>(packet, field) == 0) return;

  store<std::uint16_t>(packet, field, 0);
  Buffer summed{0, protocol, 0, 0};
  store<std::uint16_t>(summed, 2, packet.size() - start);
  extend(summed, ipv6 ? Bytes(packet).subspan(8, 32) : Bytes(packet).subspan(12, 8));
  extend(summed, Bytes(packet).subspan(start));
  const std::uint16_t checksum = reference_checksum(summed);
  store<std::uint16_t>(packet, field, checksum == 0 && protocol == udp ? 0xffff : checksum);
}

Buffer ipv4_packet(std::uint8_t protocol, Bytes payload, Bytes options) {
  Buffer packet{0x45, 0, 0, 0, 0, 1, 0x40, 0, 64, protocol, 0, 0, 192, 0, 2, 1, 198, 51, 100, 22};
  packet[0] += options.size() / 4;
  extend(packet, options);
  extend(packet, payload);
  store<std::uint16_t>(packet, 2, packet.size());
  fix_checksums(packet);
  return packet;
}

Buffer tcp_packet(const TcpSpec& spec) {
  Buffer segment{0,    0,    0, 80,         0, 0,   0, 0, 0x33, 0x50,
                 0x82, 0xdc, 0, spec.flags, 1, 245, 0, 0, 0,    0};
  store<std::uint16_t>(segment, 0, spec.source_port);
  store<std::uint32_t>(segment, 4, spec.sequence);
  extend(segment, spec.options);
  segment[12] = segment.size() / 4 << 4;
  extend(segment, spec.payload);
  if (spec.ipv6) return ipv6_packet(tcp, segment);
  Buffer packet = ipv4_packet(tcp, segment);
  store<std::uint16_t>(packet, 4, spec.id);
  fix_checksums(packet);
  return packet;
}

Buffer udp_packet(Bytes payload, bool with_checksum) {
  Buffer segment{0x9c, 0x40, 0, 53, 0, 0, 0, with_checksum};
  extend(segment, payload);
  store<std::uint16_t>(segment, 4, segment.size());
  return ipv4_packet(udp, segment);
}

Buffer ethernet_frame(Bytes packet, std::size_t tags) {
  Buffer frame{2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1};
  for (std::size_t i = 0; i < tags; ++i) extend(frame, Buffer{0x81, 0, 0x60, 10});
  extend(frame, !packet.empty() && packet[0] >> 4 == 6 ? Buffer{0x86, 0xdd} : Buffer{8, 0});
  extend(frame, packet);
  return frame;
}

Buffer any_packet(Choices& c) {
  const std::uint8_t protocol = c.one_in(10) ? c.pick({4, 41, 97, 47, 0}) : c.pick({6, 17, 6, 1});
  const Buffer transport = any_transport(c, protocol);
  Buffer packet;
  if (c.one_in(8)) {
    packet = ipv6_packet(protocol, transport);
  } else {
    packet =
        ipv4_packet(protocol, transport, c.one_in(3) ? any_options(c, any_ip_option) : Buffer{});
    packet[1] = c.one_in(2) ? c.up_to(255) : 0;
    packet[6] = c.one_in(12) ? c.up_to(255) : c.pick({0x40, 0});
    for (const int field : {4, 5, 8, 15, 19}) packet[field] = c.up_to(255);
    fix_checksums(packet);
  }
  if (c.one_in(5)) damage(c, packet);
  return packet;
}

Buffer any_frame(Choices& c) {
  const std::size_t tags = c.one_in(3) ? c.up_to(5) : 0;
  Buffer frame = ethernet_frame(any_packet(c), tags);
  if (tags > 0) store<std::uint32_t>(frame, 12, c.pick({0x8100U, 0x88a8U}) << 16 | c.up_to(0xffff));
  if (c.one_in(5)) extend(frame, c.octets(c.up_to(70)));
  if (c.one_in(8)) damage(c, frame);
  return frame;
}

}  // namespace bloat::test
