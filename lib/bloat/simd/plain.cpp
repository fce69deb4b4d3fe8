#include <bit>
#include <cstring>

#include "bloat/simd/kernels.hpp"

namespace bloat::simd::plain {

void encode(const std::uint8_t* in, std::size_t groups, char* out) {
  for (; groups > 0; --groups, in += 3, out += 4) {
    const std::uint32_t bits = in[0] << 16 | in[1] << 8 | in[2];
    out[0] = alphabet[bits >> 18];
    out[1] = alphabet[bits >> 12 & 63];
    out[2] = alphabet[bits >> 6 & 63];
    out[3] = alphabet[bits & 63];
  }
}

bool decode(const char* in, std::size_t groups, std::uint8_t* out) {
  std::uint32_t seen = 0;
  const auto sextet = [&seen](char character) {
    const std::uint32_t value = sextet_of[static_cast<std::uint8_t>(character)];
    seen |= value;
    return value;
  };
  for (; groups > 0; --groups, in += 4, out += 3) {
    const std::uint32_t bits =
        sextet(in[0]) << 18 | sextet(in[1]) << 12 | sextet(in[2]) << 6 | sextet(in[3]);
    out[0] = bits >> 16;
    out[1] = bits >> 8;
    out[2] = bits;
  }
  return seen < 64;
}

// 65,536 is 1 modulo 65,535, so two words may be added as one 32-bit number.
std::uint64_t sum(const std::uint8_t* in, std::size_t size) {
  std::uint64_t total = 0;
  for (; size >= 4; size -= 4, in += 4) {
    std::uint32_t words = 0;
    std::memcpy(&words, in, sizeof words);
    total += words;
  }
  const auto word_at = [&](std::size_t i) {
    const std::array<std::uint8_t, 2> octets{i < size ? in[i] : std::uint8_t{0},
                                             i + 1 < size ? in[i + 1] : std::uint8_t{0}};
    return std::bit_cast<std::uint16_t>(octets);
  };
  return total + word_at(0) + word_at(2);
}

}  // namespace bloat::simd::plain
