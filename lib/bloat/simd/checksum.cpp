#include "bloat/simd/checksum.hpp"

#include "bloat/base/cursor.hpp"
#include "bloat/simd/kernel.hpp"

namespace bloat {

InternetChecksum& InternetChecksum::add(Bytes octets) {
  const std::uint64_t total = simd::active_kernel().sum(octets.data(), octets.size());
  // Adding a number to itself, rotated by half, leaves the end-around sum in the upper half.
  const auto half = static_cast<std::uint32_t>((total + std::rotl(total, 32)) >> 32);
  const auto word = static_cast<std::uint16_t>((half + std::rotl(half, 16)) >> 16);
  return append(in_order(word, std::endian::big), octets.size() % 2 != 0);
}

}  // namespace bloat
