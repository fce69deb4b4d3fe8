// Geneve (RFC 8926).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct GeneveOptionView : OctetView {
  Field16 option_class = u16(0);
  Field8 type = u8(2);
  std::size_t length = 4 + std::size_t{4} * u8(3).bits(0, 5);
  Field<Bytes> data = exactly(4, length - 4);
};

struct GeneveView : OctetView {
  Field8 version = u8(0).bits(6, 2);
  std::size_t options_size = std::size_t{4} * u8(0).bits(0, 6);
  bool is_control = u8(1).has(0x80);
  bool has_critical_option = u8(1).has(0x40);
  Field16 protocol = u16(2);
  Field32 vni = u32(4).bits(8, 24);
  OctetView options = part(8, options_size);
  std::size_t header_size = 8 + options_size;
};

}  // namespace bloat
