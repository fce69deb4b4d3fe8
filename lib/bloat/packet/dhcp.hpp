// BOOTP and DHCP (RFC 2131).
#pragma once

#include "bloat/packet/tlv.hpp"

namespace bloat {

struct DhcpView : OctetView {
  static constexpr std::uint8_t request = 1, reply = 2;
  static constexpr TlvFormat option_format{.end = 255, .pad = 0};
  static constexpr std::uint8_t message_type_option = 53;

  Field8 operation = u8(0);
  Field8 hardware_type = u8(1);
  Field8 hardware_size = u8(2);
  Field8 hops = u8(3);
  Field32 transaction_id = u32(4);
  Field16 seconds = u16(8);
  bool wants_broadcast = u16(10).has(0x8000);
  Field<IpAddress> client_address = ipv4(12);
  Field<IpAddress> your_address = ipv4(16);
  Field<IpAddress> server_address = ipv4(20);
  Field<IpAddress> relay_address = ipv4(24);
  Field<Bytes> client_hardware = exactly(28, std::min<std::size_t>(hardware_size, 16));
  Field<Bytes> server_name = exactly(44, 64);
  Field<Bytes> boot_file = exactly(108, 128);
  /// Empty without the magic cookie, as in plain BOOTP.
  OctetView options = u32(236) == 0x63825363 ? part(240) : OctetView();
};

}  // namespace bloat
