// An entry of an MPLS label stack (RFC 3032).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct MplsLabelView : OctetView {
  static constexpr std::size_t length = 4;

  Field32 label = u32(0).bits(12, 20);
  Field32 traffic_class = u32(0).bits(9, 3);
  bool is_bottom = u32(0).has(0x100);
  Field32 ttl = u32(0).bits(0, 8);
};

}  // namespace bloat
