// The BPDUs of spanning tree: STP, RSTP and MSTP (IEEE 802.1Q, clause 14).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct BridgeIdView : OctetView {
  Field16 priority = u16(0);  ///< Its low twelve bits are the VLAN or the instance.
  Field<MacAddress> bridge = mac(2);
};

/// One of the spanning trees of an MSTP region.
struct MstInstanceView : OctetView {
  static constexpr std::size_t length = 16;

  Field8 flags = u8(0);
  BridgeIdView regional_root{part(1)};
  Field32 root_cost = u32(9);
  Field8 remaining_hops = u8(15);
};

struct StpView : OctetView {
  static constexpr std::uint8_t rapid = 2, topology_change = 0x80;
  static constexpr std::uint8_t mstp_version = 3;

  Field16 protocol = u16(0);
  Field8 version = u8(2);
  Field8 type = u8(3);
  // A topology change notification ends here.
  Field8 flags = u8(4);
  BridgeIdView root{part(5)};
  Field32 root_cost = u32(13);
  BridgeIdView sender{part(17)};
  Field16 port = u16(25);
  // Times are in 256ths of a second.
  Field16 message_age = u16(27);
  Field16 max_age = u16(29);
  Field16 hello_time = u16(31);
  Field16 forward_delay = u16(33);

  bool is_mstp = version >= mstp_version && type == rapid;
  Field<Bytes> region_name = exactly(39, 32);
  Field16 region_revision = u16(71);
  Field8 remaining_hops = u8(101);
  OctetView instances = part(38, u16(36)).part(64);
};

}  // namespace bloat
