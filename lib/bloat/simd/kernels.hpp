// The kernels themselves, for kernel.cpp to choose from and for each other to fall back on.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "bloat/simd/kernel.hpp"

namespace bloat::simd {

inline constexpr std::string_view alphabet =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// The six bits that each character stands for; outside the alphabet, a value with the top bit set.
inline constexpr std::array<std::uint8_t, 256> sextet_of = [] {
  std::array<std::uint8_t, 256> table{};
  table.fill(0x80);
  for (std::uint8_t i = 0; i < 64; ++i) table[static_cast<std::uint8_t>(alphabet[i])] = i;
  return table;
}();

namespace plain {
void encode(const std::uint8_t* in, std::size_t groups, char* out);
bool decode(const char* in, std::size_t groups, std::uint8_t* out);
std::uint64_t sum(const std::uint8_t* in, std::size_t size);
}  // namespace plain

/// The portable vector code, in each build of it that this CPU can run, the widest first.
std::vector<Kernel> highway_kernels();

/// Base64 through AVX-512 VBMI, if this CPU has it, with the sum of `base`.
std::optional<Kernel> vbmi_kernel(const Kernel& base);

}  // namespace bloat::simd
