// Base64 with AVX-512 VBMI, whose permutations of single octets across a whole vector Highway 1.0
// does not offer. They hold the entire alphabet in one register.

#include "bloat/simd/kernels.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

#define BLOAT_VBMI gnu::target("avx512f,avx512bw,avx512vbmi")

namespace bloat::simd {
namespace vbmi {
namespace {

constexpr std::size_t groups_in_vector = 16;
constexpr __mmask64 all = ~__mmask64{0};

constexpr __mmask64 first(std::size_t octets) { return (__mmask64{1} << octets) - 1; }

template <class Rule>
constexpr std::array<std::uint8_t, 64> permutation(Rule rule) {
  std::array<std::uint8_t, 64> indices{};
  for (int i = 0; i < 64; ++i) indices[i] = rule(i) % 64;
  return indices;
}

// A lane holds a group as a 24-bit number, whose first octet is its highest.
constexpr auto into_lanes = permutation([](int i) { return i / 4 * 3 + (6 - i % 4) % 4; });
constexpr auto out_of_lanes = permutation([](int i) { return i / 3 * 4 + 2 - i % 3; });
constexpr auto sextet_shifts = permutation([](int i) { return i / 4 * 32 + 18 - i % 4 * 6; });

// The unmasked forms of these instructions make g++ 12 warn about its own headers.
[[BLOAT_VBMI]] inline __m512i permute(__m512i indices, __m512i table) {
  return _mm512_maskz_permutexvar_epi8(all, indices, table);
}

[[BLOAT_VBMI]] inline __m512i encode_vector(__m512i octets) {
  const __m512i lanes = permute(_mm512_loadu_si512(into_lanes.data()), octets);
  const __m512i shifts = _mm512_loadu_si512(sextet_shifts.data());
  return permute(_mm512_maskz_multishift_epi64_epi8(all, shifts, lanes),
                 _mm512_loadu_si512(alphabet.data()));
}

[[BLOAT_VBMI]] void encode(const std::uint8_t* in, std::size_t groups, char* out) {
  for (; groups >= groups_in_vector; groups -= groups_in_vector, in += 48, out += 64) {
    _mm512_storeu_si512(out, encode_vector(_mm512_maskz_loadu_epi8(first(48), in)));
  }
  const __m512i rest = _mm512_maskz_loadu_epi8(first(3 * groups), in);
  _mm512_mask_storeu_epi8(out, first(4 * groups), encode_vector(rest));
}

/// A character outside the alphabet sets a top bit in `seen`.
[[BLOAT_VBMI]] inline __m512i decode_vector(__m512i text, __m512i& seen) {
  const __m512i sextets = _mm512_permutex2var_epi8(_mm512_loadu_si512(sextet_of.data()), text,
                                                   _mm512_loadu_si512(sextet_of.data() + 64));
  seen |= text | sextets;
  const __m512i pairs = _mm512_maddubs_epi16(sextets, _mm512_set1_epi16(1 << 8 | 1 << 6));
  const __m512i lanes = _mm512_madd_epi16(pairs, _mm512_set1_epi32(1 << 16 | 1 << 12));
  return permute(_mm512_loadu_si512(out_of_lanes.data()), lanes);
}

[[BLOAT_VBMI]] bool decode(const char* in, std::size_t groups, std::uint8_t* out) {
  __m512i seen = _mm512_setzero_si512();
  for (; groups >= groups_in_vector; groups -= groups_in_vector, in += 64, out += 48) {
    _mm512_mask_storeu_epi8(out, first(48), decode_vector(_mm512_loadu_si512(in), seen));
  }
  const __m512i rest = _mm512_mask_loadu_epi8(_mm512_set1_epi8('A'), first(4 * groups), in);
  _mm512_mask_storeu_epi8(out, first(3 * groups), decode_vector(rest, seen));
  return _mm512_movepi8_mask(seen) == 0;
}

}  // namespace
}  // namespace vbmi

std::optional<Kernel> vbmi_kernel(const Kernel& base) {
  if (!__builtin_cpu_supports("avx512vbmi") || !__builtin_cpu_supports("avx512bw")) return {};
  return Kernel{"avx512-vbmi", vbmi::encode, vbmi::decode, base.sum};
}

}  // namespace bloat::simd

#else

std::optional<bloat::simd::Kernel> bloat::simd::vbmi_kernel(const Kernel& /*base*/) { return {}; }

#endif
