// VRRP, in version 2 (RFC 3768) and version 3 (RFC 5798).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct VrrpView : OctetView {
  static constexpr std::uint8_t advertisement = 1;

  Field8 version = u8(0).bits(4, 4);
  Field8 type = u8(0).bits(0, 4);
  Field8 router_id = u8(1);
  Field8 priority = u8(2);
  Field8 address_count = u8(3);
  Field8 authentication = u8(4);  ///< Only in version 2.
  /// Seconds in version 2, and hundredths of a second in version 3.
  Field16 interval = u16(4).bits(0, version == 2 ? 8 : 12);
  Field16 checksum = u16(6);
  OctetView addresses = part(8);
};

}  // namespace bloat
