// NTP (RFC 5905).
#pragma once

#include "bloat/packet/octet_view.hpp"

namespace bloat {

struct NtpView : OctetView {
  Field8 leap = u8(0).bits(6, 2);
  Field8 version = u8(0).bits(3, 3);
  Field8 mode = u8(0).bits(0, 3);
  /// Control and private messages have none of the fields below.
  bool has_times = mode < 6;
  Field8 stratum = u8(1);
  Field8 poll = u8(2);       ///< A signed power of two, in seconds.
  Field8 precision = u8(3);  ///< The same.
  Field32 root_delay = u32(4);
  Field32 root_dispersion = u32(8);
  Field<Bytes> reference_id = exactly(12, 4);
  Field64 reference_time = u64(16);
  Field64 origin_time = u64(24);
  Field64 receive_time = u64(32);
  Field64 transmit_time = u64(40);
};

}  // namespace bloat
