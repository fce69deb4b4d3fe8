// VXLAN (RFC 7348).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct VxlanView : OctetView {
  static constexpr std::size_t header_size = 8;

  Field8 flags = u8(0);
  bool has_vni = flags.has(0x08);
  Field32 reserved = unsigned_of(1, 3);
  Field32 vni = u32(4).bits(8, 24);
};

}  // namespace bloat
