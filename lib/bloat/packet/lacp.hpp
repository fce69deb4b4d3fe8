// LACP and its marker protocol (IEEE 802.1AX), two of the slow protocols of IEEE 802.3.
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

/// The actor or the partner.
struct LacpPartyView : OctetView {
  Field16 system_priority = u16(2);
  Field<MacAddress> system = mac(4);
  Field16 key = u16(10);
  Field16 port_priority = u16(12);
  Field16 port = u16(14);
  Field8 state = u8(16);
};

struct LacpView : OctetView {
  static constexpr std::uint8_t lacp = 1, marker = 2;

  Field8 subtype = u8(0);
  Field8 version = u8(1);
  LacpPartyView actor{part(2)};
  LacpPartyView partner{part(22)};
  Field16 collector_max_delay = u16(44);
  // A marker has these instead.
  Field8 marker_type = u8(2);
  Field16 requester_port = u16(4);
  Field<MacAddress> requester_system = mac(6);
  Field32 transaction_id = u32(12);
};

}  // namespace bloat
