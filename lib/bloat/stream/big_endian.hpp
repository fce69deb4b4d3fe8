#pragma once

#include "bloat/base/bytes.hpp"

namespace bloat {

/// Of up to eight octets.
constexpr std::uint64_t big_endian_number(Bytes octets) {
  std::uint64_t number = 0;
  for (const std::uint8_t octet : octets) number = number << 8 | octet;
  return number;
}

}  // namespace bloat
