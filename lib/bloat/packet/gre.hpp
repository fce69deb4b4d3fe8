// GRE (RFC 2784 and 2890), and its version 1 for PPTP (RFC 2637).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct GreView : OctetView {
  Field16 flags = u16(0);
  Field16 version = flags.bits(0, 3);
  Field16 protocol = u16(2);

  bool has_checksum = flags.has(0xc000);  ///< RFC 1701's routing bit also brings this word.
  bool has_routing = flags.has(0x4000);
  bool has_key = flags.has(0x2000);
  bool has_sequence = flags.has(0x1000);
  bool has_acknowledgement = version == 1 && flags.has(0x80);

  std::size_t key_at = has_checksum ? 8 : 4;
  std::size_t sequence_at = key_at + (has_key ? 4 : 0);
  std::size_t acknowledgement_at = sequence_at + (has_sequence ? 4 : 0);
  std::size_t header_size = acknowledgement_at + (has_acknowledgement ? 4 : 0);

  Field16 checksum = u16(4);
  Field16 offset = u16(6);
  Field32 key = u32(key_at);
  Field16 call_id = u16(key_at + 2);  ///< Version 1 has this in its key.
  Field32 sequence = u32(sequence_at);
  Field32 acknowledgement = u32(acknowledgement_at);
};

}  // namespace bloat
